//! The wording of mistakes in declarations, types and names.

use super::{DefinitionId, Function, ModuleSignature, Scope};
use crate::diagnostic::{Code, Diagnostic, Fix, closest, list};
use crate::keli::syntax::{Declaration, Selector, Word};
use crate::limits;
use crate::source::{FileId, Name, Source, Span};

pub fn duplicate_name(word: Word, first: Span) -> Diagnostic {
    Diagnostic::error(Code::DuplicateName, word.span, format!("`{}` is declared twice", word.name))
        .note(first, "the first declaration")
        .help("A name keeps its meaning, so give one of them another name.")
}

pub fn duplicate_function(scope: Scope, first: &Function, second: &Function) -> Diagnostic {
    let signature = scope.writer(scope.own.file()).signature(second, &second.parameters, None);
    Diagnostic::error(Code::DuplicateFunction, second.span, format!("`{signature}` is declared twice"))
        .note(first.span, "the first declaration")
        .help("Overloads must differ in the type of a parameter. Return types and parameter names do not count.")
}

pub fn duplicate_property(key: Word, first: Span) -> Diagnostic {
    let message = format!("The property `{}` appears twice", key.name);
    Diagnostic::error(Code::DuplicateProperty, key.span, message).note(first, "the first time")
}

pub fn duplicate_tag(tag: Word, first: Span) -> Diagnostic {
    let message = format!("This union already has the tag `.{}`", tag.name);
    Diagnostic::error(Code::DuplicateTag, tag.span, message).note(first, "the first declaration")
}

pub fn reserved_property(key: Word) -> Diagnostic {
    Diagnostic::error(Code::ReservedName, key.span, format!("`{}` cannot be a property", key.name))
        .help("`_tag` and `_value` are reserved: JavaScript sees a union's values through them.")
}

pub fn reserved_function(span: Span) -> Diagnostic {
    Diagnostic::error(Code::ReservedName, span, "A function cannot be called `.as(…)`")
        .help("`.as(Type)` is the annotation. Pick another name, or add a second keyword.")
}

pub fn hidden_function(span: Span, selector: Selector) -> Diagnostic {
    let accessor = if selector.arity == 0 { "getter" } else { "setter" };
    let message =
        format!("The {accessor} of the property `{}` would hide this function", selector.name);
    Diagnostic::error(Code::HiddenFunction, span, message).help(format!(
        "On this receiver, `{selector}` always means the property. Rename the function."
    ))
}

pub fn empty_union(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidUnion, span, "A union needs at least one tag")
        .help("List the tags after `choice`: `choice.Circle(Float).Empty`.")
}

pub fn invalid_tag(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidUnion, span, "A tag is a dot and a name, and carries at most one type")
        .help("Start each tag with its own dot. To carry several values, use an object: `.Box($.width(Int) height(Int))`.")
}

pub fn not_a_type(span: Span) -> Diagnostic {
    Diagnostic::error(Code::NotAType, span, "Expected a type, but this is a value").help(
        "Types look like `Int`, `Array.of(Int)`, `Function.in(Int) out(String)` or `$.age(Int)`.",
    )
}

pub fn constant_as_type(scope: Scope, word: Word, constant: DefinitionId) -> Diagnostic {
    Diagnostic::error(
        Code::NotAType,
        word.span,
        format!("`{}` is a constant, not a type", word.name),
    )
    .note_in(constant.file, scope.definition(constant).name.span, "declared here")
}

pub fn interface_as_type(word: Word) -> Diagnostic {
    let name = word.name;
    Diagnostic::error(Code::NotAType, word.span, format!("`{name}` is an interface, not a type"))
        .help(format!(
            "Use it as a constraint: put `{{A {name}}}` before the function, and `A` here."
        ))
}

/// `what` is "type" or "interface".
pub fn unknown_type(scope: Scope, declaration: &Declaration, word: Word, what: &str) -> Diagnostic {
    let name = word.name.as_str();
    let diagnostic = Diagnostic::error(
        Code::UnknownType,
        word.span,
        format!("There is no {what} named `{name}`"),
    );
    if let Some(file) = scope.find_indirect(|module| module.find(word.name).is_some()) {
        return imported_indirectly(diagnostic, scope, file);
    }
    let types = scope.definitions().filter(|definition| !definition.is_constant());
    let variables = declaration.generics().iter().map(|generic| generic.name);
    let known =
        types.map(|definition| definition.name).chain(variables).map(|word| word.name.as_str());
    let suggestion = match name {
        "Bool" | "bool" => Some("Boolean"),
        "Integer" | "Number" | "number" => Some("Int"),
        "Double" => Some("Float"),
        "Maybe" | "Option" | "Optional" => Some("Box"),
        _ => closest(name, known.chain((what == "interface").then_some("Type"))),
    };
    let after = scope.own.source.text[word.span.end as usize..].trim_start();
    // A second parameter such as `b` or `item` is often close to some type's name by chance.
    let is_parameter = name.starts_with(char::is_lowercase) && after.starts_with('|');
    match suggestion
        .filter(|known| !is_parameter || known.to_lowercase().starts_with(name) && name.len() > 2)
    {
        None if is_parameter => {
            let before = scope.own.source.text[..word.span.start as usize].trim_end();
            let first =
                before.rsplit(|next: char| next.is_whitespace() || "([,|=".contains(next)).next();
            diagnostic.help(format!(
                "A lambda has one parameter. Two are two lambdas: `{} | {name} | …`.",
                first.unwrap_or("x")
            ))
        }
        None if what == "type" && declaration.as_function().is_some() => diagnostic.help(format!(
            "If `{name}` stands for any type, declare it before the function: `{{{name} Type}}`."
        )),
        None if what == "type" && name.chars().count() == 1 => diagnostic.help(format!(
            "If `{name}` stands for any type, make it a parameter: `Name.of({name} Type) = …`."
        )),
        _ => diagnostic.suggest(word.span, suggestion),
    }
}

/// Adds the advice for something that `file` declares, which only an import imports.
pub fn imported_indirectly(diagnostic: Diagnostic, scope: Scope, file: FileId) -> Diagnostic {
    let Fix { title, span, replacement } = import_fix(&scope.own.source, file);
    diagnostic
        .help(format!(
            "{} declares it, but only direct imports are visible. Add `{}`.",
            file.name(),
            replacement.trim_end()
        ))
        .fix(title, span, replacement)
}

/// Makes `importer` import `file`.
pub fn import_fix(importer: &Source, file: FileId) -> Fix {
    let shebang = importer.text.strip_prefix("#!").and_then(|rest| rest.find('\n'));
    Fix {
        title: format!("Import {}", file.name()),
        span: Span::at(shebang.map_or(0, |end| end as u32 + 3)),
        replacement: format!("= module.import({:?})\n", file.relative_to(importer.file)),
    }
}

pub fn type_arguments(span: Span, name: Name, keywords: &[Name]) -> Diagnostic {
    let form: Vec<_> = keywords.iter().map(|keyword| format!("{keyword}(…)")).collect();
    let message = match form.is_empty() {
        true => format!("The type `{name}` takes no arguments"),
        false => format!("The type `{name}` is written `{name}.{}`", form.join(" ")),
    };
    Diagnostic::error(Code::TypeArguments, span, message)
}

pub fn recursive_alias(word: Word, declared: Span) -> Diagnostic {
    let name = word.name;
    Diagnostic::error(
        Code::RecursiveAlias,
        word.span,
        format!("The alias `{name}` contains itself"),
    )
    .note(declared, "declared here")
    .help(format!(
        "A type that contains itself must itself be declared with `choice`, even if it does so \
         through another union: `{name} = choice.{name}($.next(Box.of({name})))`."
    ))
}

pub fn type_too_large(span: Span) -> Diagnostic {
    let (size, depth) = (limits::TYPE_SIZE, limits::TYPE_DEPTH);
    let message = format!("This type is larger than the limit of {size} parts or {depth} levels");
    Diagnostic::error(Code::TypeSizeLimit, span, message)
        .help("A union counts as one part, whatever it carries. Wrap an inner part in one.")
}

pub fn invalid_constraint(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidConstraint, span, "This is not a constraint").help(
        "A constraint is `Type` for none, an interface such as `Comparable`, \
         or `Type.extends(…)` with an interface or an object type.",
    )
}

pub fn clashing_rows(span: Span, key: Name) -> Diagnostic {
    let message = format!("An earlier constraint gives the property `{key}` another type");
    Diagnostic::error(Code::InvalidConstraint, span, message)
}

pub fn generic_interface(name: Word) -> Diagnostic {
    Diagnostic::error(Code::InvalidConstraint, name.span, "An interface takes no type parameters")
        .help(format!(
            "Write `{} = interface`, and give the variables to its functions.",
            name.name
        ))
}

pub fn required_without_return_type(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidRequired, span, "A required function needs a return type")
        .help("It has no body to infer one from. Write `| Type = required`.")
}

pub fn misplaced_required(scope: Scope, span: Span, interface: Option<DefinitionId>) -> Diagnostic {
    let Some(interface) = interface else {
        return Diagnostic::error(Code::InvalidRequired, span, "This required function belongs to no interface")
            .help("Constrain a type variable by the interface: `{A Named} (this A).label | String = required`.");
    };
    let Word { name, span: declared } = scope.definition(interface).name;
    Diagnostic::error(
        Code::InvalidRequired,
        span,
        format!("Only the module of `{name}` can say what it requires"),
    )
    .note_in(interface.file, declared, "the interface is declared here")
    .help("Move this function there, or declare an interface of your own.")
}

pub fn ambiguous_name(scope: Scope, word: Word, found: &[DefinitionId]) -> Diagnostic {
    let modules = list(found.iter().map(|id| id.file.name()), "and");
    let diagnostic = Diagnostic::error(
        Code::AmbiguousName,
        word.span,
        format!("`{}` is declared in {modules}", word.name),
    )
    .help(format!("Pick one: `{}.using({})`.", word.name, found[0].file.stem()));
    let declared = |diagnostic: Diagnostic, &id: &DefinitionId| {
        diagnostic.note_in(id.file, scope.definition(id).name.span, "declared here")
    };
    found.iter().take(4).fold(diagnostic, declared)
}

pub fn unknown_module(scope: Scope, word: Word) -> Diagnostic {
    let stems = scope.own.imports.iter().map(|file| file.stem());
    Diagnostic::error(
        Code::UnknownModule,
        word.span,
        format!("No imported module is named `{}`", word.name),
    )
    .help("`.using` takes the file name of a direct import, without `.keli`.")
    .suggest(word.span, closest(word.name.as_str(), stems))
}

pub fn not_in_module(word: Word, module: Word, found: &ModuleSignature) -> Diagnostic {
    let known = found.definitions.iter().map(|definition| definition.name.name.as_str());
    Diagnostic::error(
        Code::UnknownName,
        word.span,
        format!("The module `{}` has no `{}`", module.name, word.name),
    )
    .suggest(word.span, closest(word.name.as_str(), known))
}

pub fn private_name(word: Word, owner: FileId) -> Diagnostic {
    Diagnostic::warning(
        Code::PrivateName,
        word.span,
        format!("`{}` is private to {}", word.name, owner.name()),
    )
    .help("A name that starts with `_` may change or go away without notice.")
}

/// `rival` is the constant or union that has the plain name, if one has.
pub fn export_clash(
    module: &ModuleSignature,
    plain: Name,
    group: &[u32],
    exact: impl Iterator<Item = Name>,
    rival: Option<Word>,
) -> Diagnostic {
    let functions: Vec<_> = group.iter().map(|&index| &module.functions[index as usize]).collect();
    let exact = list(exact, "and");
    let message = format!("More than one declaration would be exported as `{plain}`");
    let diagnostic =
        Diagnostic::warning(Code::ExportClash, functions[functions.len() - 1].span, message);
    match rival {
        Some(rival) => diagnostic
            .note(rival.span, format!("this keeps the name `{plain}`"))
            .help(format!("JavaScript gets the function as {exact}.")),
        None => diagnostic
            .note(functions[0].span, "the first of them")
            .help(format!("In JavaScript, use the exact names {exact}.")),
    }
}

pub fn chain_too_long(span: Span) -> Diagnostic {
    let limit = limits::INFERENCE_DEPTH;
    let message = format!(
        "Working out this type takes a chain of declarations longer than the limit of {limit}"
    );
    Diagnostic::error(Code::InferenceDepthLimit, span, message)
        .help("Give a function in the chain a return type, or declare things before their uses.")
}

pub fn indistinct_overloads(plain: Name, alike: &[(&Function, Name)]) -> Diagnostic {
    let (first, last) = (alike[0].0, alike[alike.len() - 1].0);
    let exact = list(alike.iter().map(|&(_, exact)| exact), "and");
    let message = format!("The export `{plain}` cannot tell these overloads apart");
    Diagnostic::warning(Code::IndistinctOverloads, last.span, message)
        .note(first.span, "at run time, this one's arguments look the same")
        .help(format!("In JavaScript, use the exact names {exact}."))
}

/// Advice about a required function that has its interface's `variable` in no parameter.
pub fn never_met(diagnostic: Diagnostic, required: &Function, variable: Name) -> Diagnostic {
    diagnostic.help(format!(
        "`{}` has `{variable}` only in its result, and a function is chosen by its parameters alone, so it can never be met separately for each type.\n\
         Give it a parameter of type `{variable}`, or drop it and pass the value or a lambda as an argument.",
        required.selector
    ))
}

pub fn unmeetable_requirement(first: &Function, second: &Function, variable: Name) -> Diagnostic {
    let message = format!("No call could tell this `{}` from the other", second.selector);
    let diagnostic = Diagnostic::error(Code::DuplicateFunction, second.span, message);
    never_met(diagnostic.note(first.span, "this has the same parameters"), first, variable)
}
