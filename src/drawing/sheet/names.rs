//! What the names of layers and linetypes, and dash patterns, say about a line's role.

use crate::drawing::{Pattern, Pen, Role};

/// Words of layer names in English, German, French, Spanish, Portuguese, Italian, Dutch, the
/// Nordic languages, Polish, Czech, Turkish, Russian, Japanese, Chinese and Korean. The first
/// match wins. `word*` matches the start of a word, and `*word` any part of the name.
const LAYER_WORDS: [(Role, &str); 9] = [
    (
        Role::Hidden,
        "*hidden hid hide hdn invisible* dashed *verdeckt *unsichtbar caché* cache caches cachee* \
         ocult* invisív* nascost* verborgen dold* skjult* piilo* ukryt* niewidoczn* skryt* \
         neviditeln* gizli *невидим *скрыт штриховая штриховые *かくれ *隠れ *隠線 *陰線 *破線 \
         *隐藏 *隱藏 *虚线 *虛線 *숨은 *은선 *숨김",
    ),
    (
        Role::Centre,
        "center* centre* centro* cen cl axis axes axe eje ejes eixo* asse assi *mittellin \
         *mittelpunkt achse* hartlijn* osie osy eksen* осев* оси *中心 *点划线 *중심",
    ),
    (
        Role::Hatch,
        "*hatch *schraff hachur* sombread* rayado tratteggio arcering штриховка \
         *ハッチ *剖面线 *剖面線 *填充 *해치",
    ),
    (
        Role::Cut,
        "cutting cutplane *sectionline *section_line *schnittlinie *schnittverlauf *切断線 *剖切",
    ),
    (
        Role::Visible,
        "*visible *sichtbar *körperkante outline* contour* contorno* kontur* *外形 *可见 *외형",
    ),
    (
        Role::Dimension,
        "dim dims *dimension leader* *bemaß *bemass maße masse cote cotes cotation* cota cotas \
         acotaci* quote quota* maatvoering bemating wymiar* kóty размер* *寸法 *尺寸 *标注 *標註 \
         *치수",
    ),
    (
        Role::Frame,
        "border* frame title* bom *rahmen *schriftfeld cadre cartouche marco cajet* cornice \
         cartiglio kader ramka рамка штамп *図枠 *表題 *图框 *圖框 *标题 *테두리 *표제",
    ),
    (
        Role::Construction,
        "construc* constr defpoints guide* helper* aux auxiliar* *detail_boundary viewport* vport* phantom \
         *hilfslin konstruktion* costruzion* вспомогат* *補助 *辅助 *보조",
    ),
    (
        Role::Text,
        "text* note notes annot* anno symbol* watermark* logo *beschriftung testo tekst текст \
         *文字 *注記 *注释 *문자",
    ),
];

const LINETYPE_WORDS: [(Pattern, &str); 3] = [
    (
        Pattern::Chain,
        "center* centre* *dashdot *dash_dot phantom* divide* border* chain* *mitte *strichpunkt \
         *iso04 *iso05 *iso06 *iso08 *iso09 *iso10 *鎖線 *中心",
    ),
    (Pattern::Dashed, "*hidden *dash *verdeckt *strich cach* ocult* trazo* *iso02 *iso03 *破線"),
    (Pattern::Dotted, "dot* punkt* *iso07"),
];

/// The role of a line that is drawn with this pen.
pub(crate) fn role_of(pen: &Pen) -> Role {
    match (role_of_layer(&pen.layer), pen.pattern) {
        (None | Some(Role::Visible | Role::Hidden), Pattern::Chain) => Role::Centre,
        (None | Some(Role::Visible), Pattern::Dashed) => Role::Hidden,
        (None | Some(Role::Visible), Pattern::Dotted) => Role::Construction,
        (named, _) => named.unwrap_or(Role::Visible),
    }
}

pub(crate) fn role_of_layer(layer: &str) -> Option<Role> {
    let name = layer.to_lowercase().replace(' ', "_");
    // AutoCAD's SOLPROF and SOLVIEW, and the layers of its Mechanical edition.
    if name.starts_with("ph-") || name == "am_3" {
        return Some(Role::Hidden);
    }
    look_up(&LAYER_WORDS, &name)
}

/// What a block is for, if its name says that it is no part of a view.
pub(crate) fn role_of_block(name: &str) -> Option<Role> {
    const WORDS: [(Role, &str); 2] = [
        (Role::Centre, "*centermark *centremark *center_mark *centerline *centreline"),
        (Role::Text, "*sw_symbol *sw_note *sw_sfsymbol *sw_datum *sw_table"),
    ];
    look_up(&WORDS, &name.to_lowercase())
}

/// The sign of drafting that a block draws, by its name.
pub(crate) fn sign_of_block(name: &str) -> Option<char> {
    const WORDS: [(char, &str); 4] =
        [('↧', "*hole_depth"), ('⌴', "*hole_spot"), ('⌵', "*hole_sink"), ('Ø', "*mod_diam")];
    look_up(&WORDS, &name.to_lowercase().replace('-', "_"))
}

/// The family of a linetype, by its lengths (gaps are negative) or else by its name.
pub(crate) fn pattern_of(name: &str, lengths: &[f64]) -> Pattern {
    let named = || look_up(&LINETYPE_WORDS, &name.to_lowercase());
    let gap = lengths.iter().fold(0.0, |widest: f64, &length| widest.max(-length));
    let dashes = || lengths.iter().copied().filter(|&length| length >= 0.0);
    let longest = dashes().fold(0.0, f64::max);
    if gap == 0.0 {
        named().unwrap_or(Pattern::Continuous)
    } else if dashes().count() == 0 {
        // Some programs store only the gap.
        named().unwrap_or(Pattern::Dashed)
    } else if longest < 0.25 * gap {
        named().unwrap_or(Pattern::Dotted)
    } else if dashes().any(|length| length < 0.7 * longest) {
        Pattern::Chain
    } else {
        named().filter(|&named| named == Pattern::Chain).unwrap_or(Pattern::Dashed)
    }
}

fn look_up<T: Copy>(table: &[(T, &str)], name: &str) -> Option<T> {
    let words: Vec<&str> = name.split(|letter: char| !letter.is_alphabetic()).collect();
    let matches = |key: &str| match (key.strip_prefix('*'), key.strip_suffix('*')) {
        (Some(part), _) => name.contains(part),
        (_, Some(start)) => words.iter().any(|word| word.starts_with(start)),
        _ => words.contains(&key),
    };
    table.iter().find(|(_, keys)| keys.split_whitespace().any(matches)).map(|&(found, _)| found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_are_known_in_many_languages() {
        for name in
            ["Hidden (ISO)", "Verdeckt", "Oculto", "かくれ線", "隐藏线", "PH-2F", "INVISIBLE"]
        {
            assert_eq!(role_of_layer(name), Some(Role::Hidden), "{name}");
        }
        assert_eq!(role_of_layer("s00e-#def-hidden-edge"), Some(Role::Hidden));
        assert_eq!(role_of_layer("CENTERMARKS"), Some(Role::Centre));
        assert_eq!(role_of_layer("TITLE_BLOCK"), Some(Role::Frame));
        for name in ["0", "Dimple", "Clamp", "TANGENT_LINES", "PV-2F", "Mainframe"] {
            assert_eq!(role_of_layer(name), None, "{name}");
        }
    }

    #[test]
    fn patterns_are_known_by_their_lengths_and_then_by_name() {
        assert_eq!(pattern_of("LT7", &[2.5, -1.5]), Pattern::Dashed);
        assert_eq!(pattern_of("LT8", &[-1.5]), Pattern::Dashed);
        assert_eq!(pattern_of("LT9", &[12.0, -2.0, 0.0, -2.0]), Pattern::Chain);
        assert_eq!(pattern_of("LT1", &[0.0, -2.0]), Pattern::Dotted);
        assert_eq!(pattern_of("CENTER2", &[]), Pattern::Chain);
        assert_eq!(pattern_of("HIDDEN", &[0.0, -1.0]), Pattern::Dashed);
        assert_eq!(pattern_of("Continuous", &[]), Pattern::Continuous);
    }
}
