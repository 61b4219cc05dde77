//! The named training configs. They are a crate so that they survive `cargo package`.

/// Every key with its default. Other configs say only where they differ.
pub const DEFAULT: &str = include_str!("../default.toml");

/// Each config's name and text.
pub const ALL: &[(&str, &str)] = &[
    ("default", DEFAULT),
    ("shipped", include_str!("../shipped.toml")),
    ("tracks", include_str!("../tracks.toml")),
    ("points", include_str!("../points.toml")),
    ("paper-points", include_str!("../paper-points.toml")),
    ("paper-nba", include_str!("../paper-nba.toml")),
    ("paper-stu", include_str!("../paper-stu.toml")),
    ("guided", include_str!("../guided.toml")),
    ("guided-tracks", include_str!("../guided-tracks.toml")),
    ("large", include_str!("../large.toml")),
];

/// Those of the first release.
#[deprecated(note = "use `ALL`, which can grow")]
pub const NAMED: [(&str, &str); 7] = *ALL.first_chunk().expect("none is ever removed");
