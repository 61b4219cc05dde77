//! Which roles a column's name allows.

use super::name::Name;

/// How well a name suits a role. Less is better, and so is a lower rank within each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// It is a name that the role goes by.
    Usual(usize),
    /// Its words point to the role, which the values must bear out.
    Likely(usize),
}

impl Fit {
    pub fn is_usual(self) -> bool {
        matches!(self, Self::Usual(_))
    }
}

/// The names that a role goes by, the likeliest first.
fn usual_names(role: &str) -> &'static [&'static str] {
    match role {
        "time" => &["time", "t", "timestamp", "seconds", "datetime"],
        "frame" => &["frame", "frameid", "framenumber", "frameindex", "frameidx", "frameno", "step"],
        "id" => IDS,
        "x" => &["x", "posx", "xpos", "positionx", "xloc", "easting", "eastings"],
        "y" => &["y", "posy", "ypos", "positiony", "yloc", "northing", "northings"],
        "z" => &["z", "posz", "zpos", "positionz"],
        "scene" => &["scene", "sceneid"],
        "text" => &["text", "label", "name", "title"],
        "team" => &["team", "teamid", "group"],
        "width" => &["width", "w", "bbwidth"],
        "height" => &["height", "h", "bbheight"],
        "priority" => &["priority", "importance"],
        "position" => &["position", "preferred"],
        "font_size" => &["fontsize"],
        "lon" => &["lon", "longitude", "lng", "long"],
        "lat" => &["lat", "latitude"],
        "left" => &["xmin", "x1", "left", "bbleft"],
        "top" => &["ymin", "y1", "top", "bbtop"],
        "right" => &["xmax", "x2", "right"],
        "bottom" => &["ymax", "y2", "bottom"],
        "centre_x" => &["centrex", "centerx", "xcentre", "xcenter"],
        "centre_y" => &["centrey", "centery", "ycentre", "ycenter"],
        _ => &[],
    }
}

#[rustfmt::skip]
const IDS: &[&str] = &[
    "trackerid", "trackid", "id", "objectid", "playerid", "agentid", "personid", "pedestrianid", "track",
    "object", "player", "agent", "mmsi", "icao24", "name",
];
#[rustfmt::skip]
const MOVERS: &[&str] = &[
    "track", "tracker", "tracklet", "trajectory", "traj", "trip", "object", "obj", "target", "entity",
    "agent", "player", "athlete", "person", "pedestrian", "ped", "user", "subject", "individual", "animal",
    "bird", "tag", "device", "particle", "vehicle", "veh", "car", "bus", "taxi", "ship", "vessel", "aircraft",
    "flight", "drone", "robot", "callsign", "icao", "hex", "imo", "storm", "buoy",
];
#[rustfmt::skip]
const SCENES: &[&str] = &[
    "game", "match", "period", "quarter", "half", "play", "episode", "scenario", "case", "recording", "video",
    "clip", "trial", "sequence", "scene",
];
/// What follows a noun in the name of a column that tells such things apart.
const KEYS: &[&str] =
    &["id", "ids", "uid", "uuid", "no", "nr", "num", "number", "index", "idx", "key", "name", "identifier"];
/// What has an id or a name, but is not what a row is about.
#[rustfmt::skip]
const OTHERS: &[&str] = &[
    "frame", "step", "time", "team", "club", "group", "class", "category", "type", "status", "event", "lane",
    "zone", "row", "file", "image", "img", "camera", "sensor", "detection", "source", "parent",
];
#[rustfmt::skip]
const TIMES: &[&str] = &[
    "time", "timestamp", "datetime", "date", "clock", "epoch", "elapsed", "utc", "ts", "secs",
    "sec", "millis",
];
pub(super) const OF_BOXES: &[&str] = &["bbox", "bb", "box", "bndbox", "bounding", "rect", "rectangle", "roi"];
/// Words that say only that a number is a coordinate, or in which system.
#[rustfmt::skip]
pub(super) const OF_PLACES: &[&str] = &[
    "pos", "position", "loc", "location", "coord", "coords", "coordinate", "point", "world", "global", "local",
    "ground", "map", "grid", "utm", "os", "bng", "pixel", "pixels", "px", "image", "img", "screen", "bbox",
    "bb", "box", "bndbox", "bounding", "rect", "rectangle", "roi",
];
/// Words beside which `lon` and `lat` mean lengthwise and sideways, or are no place's own.
#[rustfmt::skip]
const OF_OTHER_MEASURES: &[&str] = &[
    "velocity", "vel", "v", "speed", "acceleration", "accel", "acc", "force", "offset", "distance", "dist",
    "gyro", "mag", "dir", "direction", "gaze", "scale", "size", "rot", "rotation", "var",
    "delta", "diff", "error", "err", "sd", "std", "min", "max", "label", "jump", "term",
];
/// The fit of an `x` or a `y` with other words beside it, which needs its partner.
pub(super) const QUALIFIED: Fit = Fit::Likely(3);
pub(super) const EASTINGS: &[&str] = &["easting", "eastings"];
pub(super) const NORTHINGS: &[&str] = &["northing", "northings"];

/// How well `name` suits `role`, if at all.
pub(super) fn fit(name: &Name, role: &str) -> Option<Fit> {
    let usual = usual_names(role).iter().position(|usual| *usual == name.stem);
    usual.map(Fit::Usual).or_else(|| likeliness(name, role).map(Fit::Likely))
}

fn likeliness(name: &Name, role: &str) -> Option<usize> {
    let is_place = |cores: &[&str]| name.is_at_core(cores, OF_PLACES);
    let is_degrees = |words: &[&str]| name.has(words) && !name.has(OF_OTHER_MEASURES);
    let is_about_others = name.has(OTHERS) || name.has(SCENES);
    // Each sign is stronger than the next.
    let signs: &[bool] = match role {
        "time" => &[name.has(&["timestamp", "datetime", "time"]), is_of_time(name)],
        "frame" => &[
            name.is_noun(&["frame", "fr"], KEYS),
            name.has(&["frame", "frames", "tick", "step", "timestep"]),
        ],
        "id" => &[
            name.is_noun(MOVERS, KEYS) && !name.has(&["name"]),
            name.has(&["id", "uid", "uuid"]) && !is_about_others && !name.has(&["label", "cls"]),
            name.has(&["identifier"]) && !is_about_others,
            name.has(&["name"]) && !is_about_others,
        ],
        "x" => &[
            is_place(&["x", "xcoord"]),
            name.has(EASTINGS),
            fit(name, "centre_x").is_some(),
            is_qualified(name, "x"),
        ],
        "y" => &[
            is_place(&["y", "ycoord"]),
            name.has(NORTHINGS),
            fit(name, "centre_y").is_some(),
            is_qualified(name, "y"),
        ],
        "z" => &[is_place(&["z", "zcoord"])],
        "lon" => &[is_degrees(usual_names("lon"))],
        "lat" => &[is_degrees(usual_names("lat"))],
        "scene" => &[name.is_noun(SCENES, KEYS)],
        "text" => &[
            name.is_at_core(&["name", "label", "title"], &["en", "english", "display"]),
            name.has(&["name", "label", "title", "callsign"]) && !is_about_others,
            name.stem.ends_with("name") && !name.is(&["filename", "classname"]) && !is_about_others,
        ],
        "team" => &[name.is_noun(&["team", "club"], &["id", "name", "abbr", "code"])],
        "width" => &[name.is_at_core(&["width", "w"], OF_BOXES)],
        "height" => &[name.is_at_core(&["height", "h"], OF_BOXES)],
        "left" => &[is_place(&["xmin", "minx", "x0", "x1", "left", "xleft", "xtl", "tlx", "topleftx"])],
        "top" => &[is_place(&["ymin", "miny", "y0", "y1", "top", "ytop", "ytl", "tly", "toplefty"])],
        "right" => &[is_place(&["xmax", "maxx", "x2", "right", "xright", "xbr", "brx", "bottomrightx"])],
        "bottom" => &[is_place(&["ymax", "maxy", "y2", "bottom", "ybottom", "ybr", "bry", "bottomrighty"])],
        "centre_x" => &[is_middle(name, "x")],
        "centre_y" => &[is_middle(name, "y")],
        _ => &[],
    };
    signs.iter().position(|&holds| holds)
}

/// Whether it is `axis` with words of its own, as in `x_est`, that say no other measure and no corner.
fn is_qualified(name: &Name, axis: &str) -> bool {
    let is_corner = ["left", "top", "right", "bottom"].iter().any(|role| fit(name, role).is_some());
    name.has(&[axis]) && !name.has(OF_OTHER_MEASURES) && !is_corner
}

fn is_middle(name: &Name, axis: &str) -> bool {
    ["centre", "center", "centroid", "ctr", "mid", "c"]
        .iter()
        .any(|middle| name.is_at_core(&[&format!("{middle}{axis}"), &format!("{axis}{middle}")], OF_PLACES))
}

pub(super) fn is_of_time(name: &Name) -> bool {
    name.is(usual_names("time")) || name.has(TIMES)
}

/// Whether it is what tools call the numbers of their rows.
pub(super) fn is_of_rows(name: &Name) -> bool {
    name.is(&["", "unnamed0", "index", "row", "rownames", "rowid", "no", "fid", "rank"]) || name.has(&["id"])
}
