//! The stable code of every diagnostic. Users match on these, so a code is never renamed.

macro_rules! codes {
    ($($variant:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

codes! {
    // Files and limits.
    UnreadableFile = "unreadable-file",
    InvalidEncoding = "invalid-encoding",
    FileSizeLimit = "file-size-limit",
    NestingLimit = "nesting-limit",
    ImportDepthLimit = "import-depth-limit",
    InferenceDepthLimit = "inference-depth-limit",
    TypeSizeLimit = "type-size-limit",
    ArgumentLimit = "argument-limit",
    MatchLimit = "match-limit",
    DiagnosticLimit = "diagnostic-limit",
    InternalError = "internal-error",

    // Text and syntax.
    UnexpectedCharacter = "unexpected-character",
    UnclosedString = "unclosed-string",
    UnclosedComment = "unclosed-comment",
    UnclosedBracket = "unclosed-bracket",
    InvalidEscape = "invalid-escape",
    MisplacedInterpolation = "misplaced-interpolation",
    InvalidNumber = "invalid-number",
    UnexpectedToken = "unexpected-token",
    InfixOperator = "infix-operator",
    PrefixCall = "prefix-call",
    EmptyArguments = "empty-arguments",
    ArrowLambda = "arrow-lambda",
    WrongQuotes = "wrong-quotes",
    IfStatement = "if-statement",
    Semicolon = "semicolon",
    StrayDocstring = "stray-docstring",

    // Modules.
    InvalidImport = "invalid-import",
    ModuleNotFound = "module-not-found",
    UnknownAlias = "unknown-alias",
    InvalidPackageJson = "invalid-package-json",
    ImportCycle = "import-cycle",
    UnknownModule = "unknown-module",
    AmbiguousName = "ambiguous-name",
    PrivateName = "private-name",
    ExportClash = "export-clash",
    IndistinctOverloads = "indistinct-overloads",

    // Declarations.
    DuplicateName = "duplicate-name",
    DuplicateFunction = "duplicate-function",
    DuplicateProperty = "duplicate-property",
    DuplicateTag = "duplicate-tag",
    ReservedName = "reserved-name",
    HiddenFunction = "hidden-function",
    InvalidUnion = "invalid-union",
    UnknownType = "unknown-type",
    NotAType = "not-a-type",
    TypeArguments = "type-arguments",
    RecursiveAlias = "recursive-alias",
    InvalidConstraint = "invalid-constraint",
    InvalidRequired = "invalid-required",
    ConstantCycle = "constant-cycle",

    // Expressions.
    UnknownName = "unknown-name",
    NotAValue = "not-a-value",
    TypeMismatch = "type-mismatch",
    InfiniteType = "infinite-type",
    AnnotationNeeded = "annotation-needed",
    UndecidedType = "undecided-type",
    UnimportedEquality = "unimported-equality",
    UnimportedToString = "unimported-to-string",
    UnreplacedDefault = "unreplaced-default",
    UnknownFunction = "unknown-function",
    NoMatchingFunction = "no-matching-function",
    AmbiguousCall = "ambiguous-call",
    ConstraintNotMet = "constraint-not-met",
    UnknownProperty = "unknown-property",
    MissingProperty = "missing-property",
    UnknownTag = "unknown-tag",
    TagPayload = "tag-payload",
    NotAUnion = "not-a-union",
    MissingBranch = "missing-branch",
    DuplicateBranch = "duplicate-branch",
    UnreachableElse = "unreachable-else",
    UnreachableBranch = "unreachable-branch",
    InvalidPattern = "invalid-pattern",
    TagLikeName = "tag-like-name",

    // Foreign code.
    InvalidForeign = "invalid-foreign",
    InvalidBinding = "invalid-binding",
    NoPlainForm = "no-plain-form",
    ForeignSyntax = "foreign-syntax",
    UnknownForeignName = "unknown-foreign-name",
    AmbiguousForeignName = "ambiguous-foreign-name",

    // Lints.
    DollarInterpolation = "dollar-interpolation",
    EndlessToString = "endless-to-string",
    DiscardedResult = "discarded-result",
    UnusedImport = "unused-import",
    UnusedPrivate = "unused-private",
    UnusedBinding = "unused-binding",

    // Building.
    ForeignModuleNotFound = "foreign-module-not-found",
    ForeignExportNotFound = "foreign-export-not-found",
    WrongModuleFormat = "wrong-module-format",
    LoaderNeeded = "loader-needed",

    // Khepri.
    FunctionDeclaration = "function-declaration",
    CommaExpression = "comma-expression",
    WithStatement = "with-statement",
    Label = "label",
    MissingSemicolon = "missing-semicolon",
    ArrayHole = "array-hole",
    TrailingComma = "trailing-comma",
    UnquotedKey = "unquoted-key",
    InOperator = "in-operator",
    ForIn = "for-in",
    Increment = "increment",
    DoubleSign = "double-sign",
    EarlyDefault = "early-default",
    SlashRegex = "slash-regex",
    ConstDeclaration = "const-declaration",
    LetStatement = "let-statement",
    ClassDeclaration = "class-declaration",
    NewerSyntax = "newer-syntax",
    InvalidAssignment = "invalid-assignment",
    MisplacedJump = "misplaced-jump",
    InvalidRegex = "invalid-regex",
    TemplateString = "template-string",
    InvalidAccessor = "invalid-accessor",
    StrictMode = "strict-mode",
}

impl Code {
    /// Whether it marks code that is not needed, which editors show faded.
    pub fn is_unnecessary(self) -> bool {
        matches!(self, Self::UnusedImport | Self::UnusedPrivate | Self::UnusedBinding)
    }
}
