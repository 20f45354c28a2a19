//! The bounds that keep time, memory and stack finite on any input.

#[cfg(unix)]
mod stack;

// On Windows a stack is a fiber, which is left to `stacker`.
#[cfg(not(unix))]
use stacker as stack;

/// Bytes in one source file.
pub const FILE_SIZE: usize = 32 << 20;

/// Levels of brackets and lambdas inside one another. Node's parser takes little more.
pub const NESTING: usize = 1_024;

/// In Keli: parameters of one function, type variables of one declaration, or bounds of one variable.
pub const PARAMETERS: usize = 1_000;

/// In Khepri: links of chains, and `else if`s, on one path through the output's tree.
pub const CHAINS: usize = 2_000;

/// In Khepri: arguments of one call, or parameters of one function. Node takes little more.
pub const ARGUMENTS: usize = 60_000;

/// Bytes in one piece of foreign code.
pub const FOREIGN_SIZE: usize = 128 << 10;

/// Modules in one chain of imports.
pub const IMPORT_DEPTH: usize = 2_000;

/// Parts of one type, counted as if it were written out in full.
pub const TYPE_SIZE: u32 = 50_000;

/// Levels of one type.
pub const TYPE_DEPTH: u32 = 2_500;

/// Implementations that may each rest on the next to meet one constraint.
pub const CONSTRAINT_DEPTH: usize = 64;

/// Further constraints that may be looked into to meet one. Within the depth, they can still double
/// at each level.
pub const CONSTRAINT_STEPS: usize = 50_000;

/// Declarations without a type annotation that may each need the type of the next.
pub const INFERENCE_DEPTH: usize = 50_000;

/// Branches, counted anew for each case that they are still open in, that checking one match may take.
pub const MATCH_STEPS: usize = 3_000_000;

/// Different types inside one that is converted to or from its plain form.
pub const CONVERTED_TYPES: usize = 2_000;

/// Errors, and separately warnings, that one run shows.
pub const DIAGNOSTICS: usize = 100;

/// The stack that every phase may count on. It is reserved, not touched, so it costs only what a
/// program's nesting really uses.
pub const STACK: usize = 192 << 20;

/// Runs `work` on a stack that holds the deepest input within the limits, whichever thread Node
/// called from.
pub fn with_full_stack<T>(work: impl FnOnce() -> T) -> T {
    stack::maybe_grow(STACK / 2, STACK, work)
}

/// Runs `work` with at least so many bytes of stack.
pub fn with_stack_of<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stack::maybe_grow(bytes, bytes + STACK, work)
}
