//! Narrows down many overloads that share a receiver's head, so that a call need not try them all.
//!
//! Types that unify have the same outline, or one of them has none. So for a known argument, only
//! the overloads with its outline in that position remain, and those with none.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Signature, Signatures};
use crate::keli::resolve::{Indexes, Kind, Type, Types};

/// Trying this many overloads is quicker than sorting them.
pub const MOST_TRIED: usize = 8;

/// The levels of a type that make its outline.
const DEPTH: u32 = 4;

/// For each parameter, the positions of the overloads by their outline there.
pub struct Shortlists(Vec<FxHashMap<Option<u64>, Indexes>>);

impl Shortlists {
    pub fn new(types: &Types, overloads: &[Rc<Signature>]) -> Self {
        let parameters = overloads.first().map_or(0, |first| first.parameters.len());
        let mut lists = vec![FxHashMap::<_, Indexes>::default(); parameters];
        for (position, overload) in (0..).zip(overloads) {
            for (by_outline, &parameter) in lists.iter_mut().zip(&overload.parameters) {
                by_outline.entry(outline(types, parameter, DEPTH)).or_default().push(position);
            }
        }
        Self(lists)
    }

    /// Those of the overloads that might take the arguments, in their order.
    pub fn pick<'a>(
        &self,
        types: &Types,
        overloads: &Signatures<'a>,
        arguments: &[Type],
    ) -> Signatures<'a> {
        let choices = self.0.iter().zip(arguments).filter_map(|(by_outline, &argument)| {
            let outlines = [Some(outline(types, argument, DEPTH)?), None];
            Some(outlines.map(|key| by_outline.get(&key).map_or(&[][..], |list| list)))
        });
        let Some(shortest) = choices.min_by_key(|[alike, open]| alike.len() + open.len()) else {
            return overloads.clone();
        };
        let mut positions = shortest.concat();
        positions.sort_unstable();
        positions.into_iter().map(|position| Rc::clone(&overloads[position as usize])).collect()
    }
}

/// A hash of the outer levels, without aliases or the order of keys. Absent if any part is open.
fn outline(types: &Types, ty: Type, depth: u32) -> Option<u64> {
    let Some(depth) = depth.checked_sub(1) else { return Some(0) };
    let ty = types.unalias(ty);
    if let Kind::Error | Kind::Variable(_) | Kind::Parameter(..) = types.kind(ty) {
        return None;
    }
    let mut hash = FxBuildHasher.hash_one(types.head(ty));
    for (position, &argument) in types.arguments(ty).iter().enumerate() {
        let place = types.keys(ty).get(position).ok_or(position);
        hash = hash.wrapping_add(FxBuildHasher.hash_one((place, outline(types, argument, depth)?)));
    }
    Some(hash)
}
