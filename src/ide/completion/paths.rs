//! The files and folders that can go on the path of an import.

use super::{Completion, Completions};
use crate::ide::Sort;
use crate::project::{find_folders, find_keli_files};
use crate::source::{Source, Span};

/// It goes by the text of the line, as the string may not be closed yet.
pub fn in_import(source: &Source, offset: u32) -> Option<Completions> {
    let line = source.text[..offset as usize].rsplit('\n').next()?;
    let (before, typed) = line.split_once('"').filter(|(_, typed)| !typed.contains('"'))?;
    if before.split_whitespace().collect::<String>() != "=module.import(" {
        return None;
    }
    let name = typed.rsplit('/').next()?;
    let folder = source.file.path().parent()?.join(&typed[..typed.len() - name.len()]);
    let files =
        find_keli_files(&folder, false).into_iter().filter(|path| path != source.file.path());
    let mut entries: Vec<_> = files.map(|path| (path, Sort::File)).collect();
    entries.extend(find_folders(&folder).into_iter().map(|path| (path, Sort::Folder)));
    entries.sort_by_key(|(path, sort)| (*sort == Sort::Folder, path.clone()));
    let items = entries.iter().filter_map(|(path, sort)| {
        // Such a name would need escapes, which the editor could not match with what is typed.
        let name = path.file_name()?.to_str().filter(|name| !name.contains(['"', '\\']))?;
        Some(Completion::of_name(name, *sort, String::new()))
    });
    let replaces = Span::new(offset - name.len() as u32, offset);
    Some(Completions { replaces, items: items.collect(), is_incomplete: false })
}
