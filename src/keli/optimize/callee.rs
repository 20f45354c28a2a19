//! What the inliner knows of a function.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Context, producers, updates};
use crate::keli::ir::{
    Constant, Contents, Effect, Global, Item, ItemKind, Let, Op, Terminator, Value, Values,
};

/// No larger function is inlined. The size counts statements and blocks.
const LARGEST: usize = 40;

type Positions = SmallVec<[usize; 2]>;

pub struct Callee {
    pub item: Item,
    pub traits: Traits,
}

#[derive(Default)]
pub struct Traits {
    pub size: usize,
    pub is_standard: bool,
    pub is_inlinable: bool,
    /// Of a call. Only the library is trusted to end.
    pub effect: Effect,
    /// The parameters that it calls, matches and folds.
    pub called: Positions,
    pub matched: Positions,
    pub folded: Positions,
    /// The dictionaries whose members it uses.
    pub invoked: Positions,
    /// It returns a tagged value that it has built, on some path.
    pub is_constructor: bool,
    /// It returns a range, or an array that a fold has built.
    pub is_producer: bool,
    /// It updates an array that may be its caller's.
    pub updates: bool,
}

/// The module's own functions that some call might inline.
pub struct Callees(FxHashMap<Global, Callee>);

impl Callee {
    pub fn new(item: Item, context: Context) -> Self {
        Self { traits: Traits::of(&item, context), item }
    }
}

impl std::ops::Deref for Callee {
    type Target = Traits;

    fn deref(&self) -> &Traits {
        &self.traits
    }
}

impl Traits {
    fn of(item: &Item, context: Context) -> Self {
        let body = &item.function.body;
        let (size, is_standard) = (body.size(), context.is_library());
        let mut traits =
            Self { size, is_standard, is_inlinable: size <= LARGEST, ..Self::default() };
        if is_standard || traits.is_inlinable {
            let [mut constructed, mut produced, mut literals] = [(); 3].map(|()| Values::new());
            body.walk(&mut |block| {
                block.lets().for_each(|binding| {
                    traits.note(binding, item, [&mut constructed, &mut produced, &mut literals])
                })
            });
            body.walk_own(&mut |block| {
                let effects = block
                    .lets()
                    .filter(|call| !is_self_call(call, item))
                    .map(|binding| binding.op.effect());
                traits.effect = effects.fold(traits.effect, Effect::max);
                match &block.terminator {
                    Terminator::Return(value) => {
                        let is_tag =
                            matches!(item.symbols.constant(*value), Some(Constant::Tag { .. }));
                        traits.is_constructor |=
                            constructed.contains(value) || (is_tag && is_standard);
                        traits.is_producer |= produced.contains(value);
                    }
                    Terminator::Throw(_) => traits.effect = traits.effect.max(Effect::Throws),
                    _ => {}
                }
            });
        }
        traits
    }

    fn note(
        &mut self,
        binding: &Let,
        item: &Item,
        [constructed, produced, literals]: [&mut Values; 3],
    ) {
        let position = |value: &Value| item.function.parameters.iter().position(|own| own == value);
        let parameter = || binding.operands.first().and_then(position);
        match &binding.op {
            Op::Call(_) => {
                self.called.extend(parameter());
                self.is_inlinable &= !is_self_call(binding, item);
                self.updates |= updates::twin_of(binding, &item.symbols).is_some()
                    && !literals.contains(&binding.arguments()[0]);
            }
            Op::Invoke(_) | Op::Member(_) if self.is_standard => self.invoked.extend(parameter()),
            Op::TagOf => self.matched.extend(parameter()),
            Op::Object(layout) if layout.tag.is_some() => constructed.push(binding.result),
            Op::Array => literals.push(binding.result),
            Op::Range => produced.push(binding.result),
            Op::Fold(step) => {
                self.folded.extend(parameter());
                produced.extend((!producers::pushes(step).is_empty()).then_some(binding.result));
            }
            Op::Foreign(foreign) => self.is_inlinable &= foreign.template.is_inlinable,
            _ => {}
        }
    }
}

fn is_self_call(call: &Let, item: &Item) -> bool {
    call.callee(&item.symbols).is_some_and(|callee| Some(callee) == item.global())
}

impl Callees {
    pub fn of(items: &[Item], context: Context) -> Self {
        let callee = |item: &Item| {
            let ItemKind::Function(global) = item.kind else { return None };
            item.may_hold(Contents::CONSTRUCTOR | Contents::UPDATE | Contents::INDIRECT_CALL)
                .then_some(())?;
            item.contents
                .is_none_or(|contents| !contents.contains(Contents::SELF_CALL))
                .then_some(())?;
            let mut traits = Traits::of(item, context);
            // A caller gains nothing by running a match or a loop of the program's in its own place.
            traits.matched.clear();
            traits.folded.clear();
            let may_pay = traits.is_constructor || traits.updates || !traits.called.is_empty();
            (traits.is_inlinable && may_pay)
                .then(|| (global, Callee { item: item.clone(), traits }))
        };
        Self(items.iter().filter(|_| !context.options.for_coverage).filter_map(callee).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, global: Global) -> Option<&Callee> {
        self.0.get(&global)
    }
}
