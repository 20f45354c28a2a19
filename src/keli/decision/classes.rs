//! Splits the values at one place into classes that no condition tells apart.

use rustc_hash::FxHashMap;

use super::matrix::Condition;
use crate::keli::resolve::Scope;

#[derive(Clone)]
pub enum Class {
    /// The values that meet this condition.
    Meets(Condition),
    /// Arrays that are shorter than this, and not in an earlier class.
    Shorter(usize),
    /// The tags, numbers or strings that are in no other class.
    Other,
}

impl Class {
    /// Whether it is one value of a tag, a number, a text or a length, as the case of a switch is.
    pub fn is_case(&self) -> bool {
        matches!(
            self,
            Self::Meets(
                Condition::Tag(..) | Condition::Int(_) | Condition::Text(_) | Condition::Length(_)
            )
        )
    }
}

/// Each class, with the positions of the conditions that its values meet.
type Classes = Vec<(Class, Vec<usize>)>;

pub fn split(
    conditions: &[Option<&Condition>],
    scope: Scope,
    steps_left: &mut usize,
) -> Option<Classes> {
    let (mut distinct, mut positions) =
        (Vec::<(&Condition, Vec<usize>)>::new(), FxHashMap::default());
    for (row, condition) in
        conditions.iter().enumerate().filter_map(|(row, condition)| Some((row, (*condition)?)))
    {
        let position = *positions.entry(condition).or_insert(distinct.len());
        distinct.resize(distinct.len().max(position + 1), (condition, Vec::new()));
        distinct[position].1.push(row);
    }
    let is_open = |condition: &Condition| {
        matches!(condition, Condition::Prefix(_) | Condition::LeastLength(_))
    };
    let open: Vec<_> =
        distinct.iter().filter(|(condition, _)| is_open(condition)).cloned().collect();
    *steps_left = steps_left.checked_sub(open.len() * distinct.len() / 16)?;
    let is_complete = matches!(*distinct[0].0, Condition::Tag(union, _) if scope.definition(union).tags().len() == distinct.len());
    if let Condition::Length(_) | Condition::LeastLength(_) = distinct[0].0 {
        return Some(by_length(&distinct, &open));
    }
    // A whole text is tried before a prefix, and a longer prefix before a shorter.
    distinct.sort_by_key(|(condition, _)| match condition {
        Condition::Prefix(prefix) => Some(std::cmp::Reverse(prefix.len())),
        _ => None,
    });
    let class = |(condition, mut rows): (&Condition, Vec<usize>)| {
        if let Condition::Text(text) | Condition::Prefix(text) = condition {
            let covers = |other: &Condition| {
                other != condition
                    && matches!(other, Condition::Prefix(prefix) if text.starts_with(prefix))
            };
            rows.extend(open.iter().filter(|(other, _)| covers(other)).flat_map(|(_, rows)| rows));
        }
        (Class::Meets(condition.clone()), rows)
    };
    Some(
        distinct
            .into_iter()
            .map(class)
            .chain((!is_complete).then(|| (Class::Other, Vec::new())))
            .collect(),
    )
}

/// From the shortest arrays up.
fn by_length(distinct: &[(&Condition, Vec<usize>)], open: &[(&Condition, Vec<usize>)]) -> Classes {
    let (mut starts, mut exact) = (vec![0], FxHashMap::default());
    for (condition, rows) in distinct {
        match **condition {
            Condition::Length(length) => {
                starts.extend([length, length + 1]);
                exact.insert(length, rows);
            }
            Condition::LeastLength(length) => starts.push(length),
            _ => {}
        }
    }
    starts.sort_unstable();
    starts.dedup();
    let class = |(position, &start): (usize, &usize)| {
        let reached = open.iter().filter(
            |(condition, _)| matches!(condition, Condition::LeastLength(least) if *least <= start),
        );
        let rows =
            reached.map(|(_, rows)| rows).chain(exact.get(&start).copied()).flatten().copied();
        let class = match starts.get(position + 1) {
            None => Class::Meets(Condition::LeastLength(start)),
            Some(&end) if end == start + 1 => Class::Meets(Condition::Length(start)),
            Some(&end) => Class::Shorter(end),
        };
        (class, rows.collect())
    };
    starts.iter().enumerate().map(class).collect()
}
