//! Lowers dictionaries: the objects of functions through which generic code follows its caller's type.

use super::Lowerer;
use super::calls::Argument;
use super::converters::Converters;
use crate::js::ast::BinaryOp;
use crate::js::names::is_inherited;
use crate::keli::ir::{Constant, Global, Layout, NATIVE_ORDER, Op, Value, Values};
use crate::keli::library::Library;
use crate::keli::resolve::Kind;
use crate::keli::syntax::Id;
use crate::keli::types::{Dictionary, Entry};
use crate::name;
use crate::source::Name;

impl Lowerer<'_> {
    pub(super) fn lower_dictionary(&mut self, id: Id<Dictionary>) -> Value {
        let inference = self.inference;
        match &inference[id] {
            Dictionary::Given(rigid) => self.given[rigid],
            Dictionary::Structural(conversion) => {
                let conversion = &inference[*conversion];
                let name = Name::joined([conversion.converters[0].name.as_str(), "functions"], "$");
                let shared = self.shared(name, |lowerer| {
                    let order = Converters::new(conversion).function(conversion.roots[0], lowerer);
                    let is_after = lowerer.call_helper(name!("_isAfterIn"), [order], None);
                    lowerer
                        .code(None)
                        .op(Op::Object(Layout::plain([Library::get().order_key()])), [is_after])
                });
                self.constant(Constant::Shared(shared))
            }
            Dictionary::Built { .. } if let Some(&built) = self.built.get(&id) => built,
            Dictionary::Built { entries, is_closed: false, .. } => {
                let mut inner = Vec::new();
                self.build_inner_dictionaries(entries, &mut inner);
                let dictionary = self.lower_entries(entries);
                inner.iter().for_each(|id| _ = self.built.remove(id));
                dictionary
            }
            Dictionary::Built { ty, entries, .. } => {
                let key = inference.dictionary_key(id);
                let shared = self.closed_dictionaries.get(&key).cloned().unwrap_or_else(|| {
                    let name = match inference.types().kind(*ty) {
                        Kind::Object(_) => "object",
                        kind => self.scope.constructor_name(kind),
                    };
                    let name = Name::joined([name, "functions"], "$");
                    self.shared(name, |lowerer| lowerer.lower_entries(entries))
                });
                self.closed_dictionaries.insert(key, shared.clone());
                self.constant(Constant::Shared(shared))
            }
        }
    }

    /// Builds each dictionary that the entries pass on and that has to be made at run time. Several
    /// entries may need the same one, so writing them out could double the code at every level.
    fn build_inner_dictionaries(&mut self, entries: &[Entry], built: &mut Vec<Id<Dictionary>>) {
        let inference = self.inference;
        let callees =
            entries.iter().filter(|entry| entry.given.is_empty()).filter_map(|entry| entry.callee);
        for &id in callees.flat_map(|callee| &inference[callee].dictionaries) {
            if let Dictionary::Built { entries, is_closed: false, .. } = &inference[id]
                && !self.built.contains_key(&id)
            {
                self.build_inner_dictionaries(entries, built);
                let dictionary = self.lower_entries(entries);
                self.built.insert(id, dictionary);
                built.push(id);
            }
        }
    }

    fn lower_entries(&mut self, entries: &[Entry]) -> Value {
        let mut members: Values = entries.iter().map(|entry| self.lower_entry(entry)).collect();
        let dictionary = self.symbols.named(name!("functions"));
        let mut layout = Layout::plain(entries.iter().map(|entry| entry.key));
        if entries.iter().any(|entry| self.is_native_order(entry)) {
            layout.keys.push(Name::new(NATIVE_ORDER));
            members.push(self.constant(Constant::Boolean(true)));
        }
        self.code(None).bind(dictionary, Op::Object(layout), members)
    }

    /// The type alone does not tell, since a program may declare its own `>` for Int or String.
    fn is_native_order(&self, entry: &Entry) -> bool {
        let Some(callee) = entry.callee.map(|call| self.inference[call].function) else {
            return false;
        };
        let (library, receiver) = (Library::get(), self.scope.function(callee).parameters[0]);
        self.scope.is_standard(callee.file)
            && matches!(
                library.signature.types.kind(receiver),
                Kind::Int | Kind::Float | Kind::String
            )
            && entry.key == library.order_key()
    }

    pub(super) fn has_native_order(&mut self, dictionary: Id<Dictionary>) -> Value {
        let dictionary = self.lower_dictionary(dictionary);
        let mark = self.code(None).op(Op::Member(Name::new(NATIVE_ORDER)), [dictionary]);
        let set = self.constant(Constant::Boolean(true));
        self.code(None).op(Op::Binary(BinaryOp::EqEqEq), [mark, set])
    }

    /// The dictionary's `>` as a function of two arguments, which no Keli lambda is.
    pub(super) fn greater_than(&mut self, dictionary: Id<Dictionary>) -> Value {
        let dictionary = self.lower_dictionary(dictionary);
        self.lambda([name!("a"), name!("b")], |lowerer, sides| {
            let operands = [dictionary, sides[0], sides[1]];
            lowerer.code(None).op(Op::Invoke(Library::get().order_key()), operands)
        })
    }

    fn lower_entry(&mut self, entry: &Entry) -> Value {
        let inference = self.inference;
        let Some(call) = entry.callee else {
            return self.lambda([name!("this")], |lowerer, parameters| {
                lowerer.code(None).op(Op::Get(entry.selector.name), [parameters[0]])
            });
        };
        let callee = &inference[call];
        // A function of the library may be an intrinsic, or be inlined.
        if callee.dictionaries.is_empty()
            && callee.external.is_none()
            && !self.scope.is_standard(callee.function.file)
        {
            return self.symbols.add_global(Global::Function(callee.function));
        }
        let names = &self.scope.function(callee.function).parameter_names;
        let given = entry.given.iter().map(|rigid| inference[*rigid].name);
        self.lambda(names.iter().copied().chain(given), |lowerer, parameters| {
            let (values, dictionaries) = parameters.split_at(names.len());
            lowerer.given.extend(entry.given.iter().copied().zip(dictionaries.iter().copied()));
            lowerer.lower_call(
                call,
                values[0],
                values[1..].iter().copied().map(Argument::Value),
                None,
            )
        })
    }

    /// A default's replacement, which is undefined if the dictionary has none.
    pub(super) fn optional_member(&mut self, dictionary: Value, key: Name) -> Value {
        if !is_inherited(key.as_str()) {
            return self.code(None).op(Op::Member(key), [dictionary]);
        }
        let key = self.constant(Constant::text(key.as_str()));
        self.call_helper(name!("_ownProperty"), [dictionary, key], None)
    }
}
