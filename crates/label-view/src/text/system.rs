//! The installed fonts. They are listed when a character first needs one, and each is read when it is first used.

use super::Face;
use fontdb::{Database, FaceInfo, Stretch, Style, Weight};
use read_fonts::{FontRef, TableProvider};
use std::sync::{Arc, LazyLock, OnceLock};
use unicode_script::Script;

struct System {
    files: Database,
    /// The best for a label first.
    faces: Vec<Installed>,
}

struct Installed {
    info: FaceInfo,
    /// In order.
    characters: OnceLock<Vec<u32>>,
    face: OnceLock<Option<Arc<Face>>>,
}

static SYSTEM: LazyLock<System> = LazyLock::new(|| {
    let mut files = Database::new();
    files.load_system_fonts();
    let mut infos: Vec<FaceInfo> = files.faces().cloned().collect();
    infos.sort_by_cached_key(Rank::of);
    let installed = |info| Installed { info, characters: OnceLock::new(), face: OnceLock::new() };
    System { files, faces: infos.into_iter().map(installed).collect() }
});

/// The best installed face that draws all of `cluster`. One that is named for `script` goes first, as many hold a few
/// letters of other scripts without the rules to shape them.
pub(super) fn face_for(cluster: &str, script: Script) -> Option<&'static Arc<Face>> {
    let first = cluster.chars().next()?;
    let name = match script {
        Script::Han | Script::Hiragana | Script::Katakana | Script::Hangul | Script::Bopomofo => "CJK",
        _ => script.full_name(),
    };
    let named = SYSTEM.faces.iter().filter(|installed| family(&installed.info).contains(name));
    let likely = named.chain(&SYSTEM.faces).filter(|installed| installed.has(first));
    likely.filter_map(Installed::face).find(|face| face.draws(cluster))
}

impl Installed {
    fn has(&self, character: char) -> bool {
        let read = || SYSTEM.files.with_face_data(self.info.id, characters).flatten().unwrap_or_default();
        self.characters.get_or_init(read).binary_search(&character.into()).is_ok()
    }

    fn face(&self) -> Option<&Arc<Face>> {
        let open = |file: &[u8], index| Face::open(family(&self.info), file.to_vec(), index);
        self.face.get_or_init(|| SYSTEM.files.with_face_data(self.info.id, open).flatten()).as_ref()
    }
}

/// The characters of a face, in order. `None` if it is broken.
fn characters(file: &[u8], index: u32) -> Option<Vec<u32>> {
    let font = FontRef::from_index(file, index).ok()?;
    let (_, _, table) = font.cmap().ok()?.best_subtable()?;
    let mut characters: Vec<u32> =
        table.iter().map(|(character, _)| character).take(char::MAX as usize).collect();
    characters.sort_unstable();
    Some(characters)
}

fn family(info: &FaceInfo) -> &str {
    info.families.first().map_or("", |(name, _)| name)
}

/// Less is better, field by field. The last two make the order the same however the files were found.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    slanted: bool,
    weight_from_normal: u16,
    stretched: bool,
    monospaced: bool,
    not_noto_sans: bool,
    not_sans: bool,
    index: u32,
    family: String,
}

impl Rank {
    fn of(info: &FaceInfo) -> Self {
        let family = family(info);
        Self {
            slanted: info.style != Style::Normal,
            weight_from_normal: info.weight.0.abs_diff(Weight::NORMAL.0),
            stretched: info.stretch != Stretch::Normal,
            monospaced: info.monospaced,
            not_noto_sans: !family.starts_with("Noto Sans"),
            not_sans: !family.contains("Sans"),
            index: info.index,
            family: family.into(),
        }
    }
}
