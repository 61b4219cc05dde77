//! The columns of a table of boxes: where a box is, and in which frame.

use super::words::OF_BOXES;
use super::{Part, Table};
use crate::Error;
use glam::{DVec2, Vec2};
use label_table::quoted;

/// The columns that say where a box is, each pair across and then down.
#[derive(Clone, Copy)]
pub(crate) enum BoxRoles {
    Corners {
        near: [usize; 2],
        far: [usize; 2],
    },
    CornerAndSize {
        corner: [usize; 2],
        size: [usize; 2],
    },
    CentreAndSize {
        centre: [usize; 2],
        size: [usize; 2],
    },
    Point([usize; 2]),
    /// The corners of a box that may be turned.
    Outline([[usize; 2]; 4]),
}

impl BoxRoles {
    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Corners { near, far } => [near, far].concat(),
            Self::CornerAndSize { corner: at, size } | Self::CentreAndSize { centre: at, size } => {
                [at, size].concat()
            }
            Self::Point(point) => point.into(),
            Self::Outline(corners) => corners.concat(),
        }
    }

    pub fn parts(self, table: &Table) -> Vec<Part> {
        let corner = |columns: [usize; 2]| {
            let is_x = !table.is_named("left") && table.column("x").ok().flatten() == Some(columns[0]);
            Part::pair(if is_x { ["x", "y"] } else { ["left", "top"] }, columns)
        };
        let sides = |columns| Part::pair(["width", "height"], columns);
        let pairs = match self {
            Self::Corners { near, far } => vec![corner(near), Part::pair(["right", "bottom"], far)],
            Self::CornerAndSize { corner: near, size } => vec![corner(near), sides(size)],
            Self::CentreAndSize { centre, size } => {
                vec![Part::pair(["centre_x", "centre_y"], centre), sides(size)]
            }
            Self::Point(point) => vec![Part::pair(["x", "y"], point)],
            Self::Outline(_) => return vec![Part::new("corners", self.columns())],
        };
        pairs.into_iter().flatten().collect()
    }
}

impl Table<'_> {
    /// Whether its boxes are given as shares of the frame, as no box is within a pixel of the origin.
    pub fn holds_shares(&self, roles: BoxRoles) -> bool {
        let columns = roles.columns();
        !matches!(roles, BoxRoles::Point(_))
            && columns.iter().all(|&column| self.values(column).are_within(1.0))
            && columns.iter().any(|&column| self.values(column).have_fractions())
    }

    /// A warning if points may be boxes, or if nothing says whether a box's position is its corner or its centre.
    pub fn doubt_about_boxes(&self, roles: BoxRoles) -> Option<String> {
        if let (BoxRoles::Point(_), Some((found, lacking))) = (roles, self.half_a_size()) {
            return Some(format!(
                "`{found}` has no `{lacking}` beside it, so these are points; for boxes, give --column {lacking}=NAME"
            ));
        }
        let corner = match roles {
            BoxRoles::CornerAndSize { corner, .. } => corner,
            BoxRoles::Corners { near, far } if !self.is_named("left") => {
                let list = quoted(self.doubtful_list(near[0])?);
                let [left, top, right, bottom] =
                    [near[0], near[1], far[0], far[1]].map(|column| self.flag_name(column));
                return Some(format!(
                    "{list} is taken as two corners; for a corner and a size, give \
                     --column left={left},top={top},width={right},height={bottom}"
                ));
            }
            BoxRoles::Outline(_) => {
                return Some("four corners are taken as the upright box around them".into());
            }
            _ => return None,
        };
        let is_settled = self.is_named("left") || self.is_called_like(corner[0], "left");
        let [x, y] = corner.map(|column| self.flag_name(column));
        (!is_settled).then(|| {
            format!(
                "a box's position is taken as its top left corner, as with --column left={x},top={y}; \
                 for its centre, give --column centre_x={x},centre_y={y}"
            )
        })
    }

    /// Whether its columns are a box's by their names alone.
    pub fn names_a_box(&self) -> bool {
        let has_all = |roles: &[&str]| roles.iter().all(|role| self.has(role));
        // A box that lacks one of its columns is refused, where a world would be misread.
        let has_size = self.has("width") || self.has("height");
        let x = self.column("x").ok().flatten();
        let x_is_of_box = x.and_then(|x| self.names().get(x)).is_some_and(|name| name.has(OF_BOXES));
        has_all(&["left", "top", "right", "bottom"]) && !self.numbers_two_things()
            || self.is_named("right") && has_all(&["right", "bottom"])
            || has_size
                && (has_all(&["left", "top"])
                    || x_is_of_box
                    || self.position_is_centre()
                    || self.lists_things_in_pictures())
    }

    /// Whether more than `x` and `y` come with a 1 and a 2, as `w1` and `w2` do, where no id tells rows apart.
    fn numbers_two_things(&self) -> bool {
        let has = |stem: &str| self.column_called(&[stem]).is_some();
        let stems = self.names().iter().filter_map(|name| name.stem.strip_suffix('1'));
        let mut others = stems.filter(|stem| !stem.is_empty() && !["x", "y"].contains(stem)).take(8);
        has("x1")
            && !self.is_named("left")
            && !self.has_plainly("id")
            && others.any(|stem| has(&format!("{stem}2")))
    }

    /// Whether it lists things of a few classes picture by picture, each with a place and a size.
    fn lists_things_in_pictures(&self) -> bool {
        let is_by_picture = |column| self.values(column).are_pictures() && self.values(column).come_in_runs();
        let has_classes = || {
            self.column_called(&["class", "label", "category"])
                .is_some_and(|text| self.values(text).mostly_repeat())
        };
        ["x", "y", "width", "height"].iter().all(|role| self.has(role))
            && (0..self.header.len()).any(is_by_picture)
            && has_classes()
    }

    /// Whether its far corners lie before its near ones in over a tenth of the rows, as no box's do.
    pub fn has_crossed_corners(&self) -> bool {
        let Ok(BoxRoles::Corners { near, far }) = self.box_roles() else { return false };
        (0..2).any(|axis| {
            let sides = self.values(near[axis]).beside(self.values(far[axis]));
            10 * sides.iter().filter(|[near, far]| far < near).count() > sides.len()
        })
    }

    /// Whether the column that serves as `x` is that of a centre.
    fn position_is_centre(&self) -> bool {
        let x = self.column("x").ok().flatten();
        self.is_named("centre_x") && self.has("centre_x")
            || x.is_some_and(|x| self.is_called_like(x, "centre_x"))
    }

    pub fn box_roles(&self) -> Result<BoxRoles, Error> {
        let corner = self.both("left", "top")?.filter(|_| !self.is_named("centre_x"));
        let far = self.both("right", "bottom")?;
        if let (Some(near), Some(far)) = (corner, far) {
            return self.corners(near, far);
        }
        let size = self.both("width", "height")?;
        if let (Some(corner), Some(size)) = (corner, size) {
            return Ok(BoxRoles::CornerAndSize { corner, size });
        }
        if far.is_none() && size.is_none() {
            self.refuse_half_a_size()?;
        }
        let position = [self.required("x")?, self.required("y")?];
        Ok(match (size, far) {
            (Some(size), _) if self.position_is_centre() => {
                BoxRoles::CentreAndSize { centre: position, size }
            }
            (_, Some(far)) if !self.position_is_centre() && (size.is_none() || self.is_named("right")) => {
                BoxRoles::Corners { near: position, far }
            }
            (Some(size), _) => BoxRoles::CornerAndSize { corner: position, size },
            (None, _) => BoxRoles::Point(position),
        })
    }

    /// Beside an `x3`, the `x1` and `x2` are no box's two corners.
    fn corners(&self, near: [usize; 2], far: [usize; 2]) -> Result<BoxRoles, Error> {
        let pair = |number| {
            Some([self.numbered_corner(&format!("x{number}"))?, self.numbered_corner(&format!("y{number}"))?])
        };
        let pairs: Vec<[usize; 2]> = (0..10).filter_map(pair).collect();
        if pairs.len() <= 2 || !pairs.contains(&near) || self.is_named("left") {
            return Ok(BoxRoles::Corners { near, far });
        }
        pairs[..].try_into().map(BoxRoles::Outline).map_err(|_| {
            let [left, top, right, bottom] = [near[0], near[1], far[0], far[1]].map(|column| self.flag_name(column));
            let cause = format!(
                "each row has {} points, which make no box; for one of them give --column x={left},y={top},right=,bottom=, \
                 and for a box --column left={left},top={top},right={right},bottom={bottom}",
                pairs.len()
            );
            Error::content(self.path, cause)
        })
    }

    /// The frame's size, if each box has it beside its corners.
    pub fn frame_beside(&self, roles: BoxRoles) -> Option<Vec2> {
        let BoxRoles::Corners { far, .. } = roles else { return None };
        let sides = self.both("width", "height").ok()??.map(|side| self.values(side));
        let holds_all = (0..2).all(|axis| sides[axis].are_at_least(self.values(far[axis])));
        let sizes = sides[0].beside(sides[1]).into_iter().map(|size| DVec2::from(size).as_vec2());
        sizes
            .reduce(Vec2::max)
            .filter(|size| holds_all && size.min_element() >= 1.0 && size.max_element() < 1e6)
    }

    /// A width without a height, or a right edge without a bottom, is a box whose other column goes by a
    /// name that we do not know. Beside a plain `x` and `y`, it may as well be a point's.
    fn refuse_half_a_size(&self) -> Result<(), Error> {
        if self.has("x") && !self.names_a_box() {
            return Ok(());
        }
        let Some((found, lacking)) = self.half_a_size() else { return Ok(()) };
        let cause = format!(
            "{}; name it with --column {lacking}=NAME, or for points with no size give --column {found}=",
            self.absence(&format!("`{lacking}` column to go with `{found}`"))
        );
        Err(Error::content(self.path, cause))
    }

    /// The role that a column plays, and its partner, which none does.
    fn half_a_size(&self) -> Option<(&'static str, &'static str)> {
        let halves = [("width", "height"), ("height", "width"), ("right", "bottom"), ("bottom", "right")];
        halves
            .into_iter()
            .find(|(found, lacking)| self.has(found) && !self.has(lacking) && !self.is_named(lacking))
    }

    /// supervision lets the user add columns of any name. The frame's is the one that never goes back.
    pub fn custom_frame(&self) -> Result<Option<usize>, Error> {
        let Some(id) = self.column_called(&["trackerid"]) else { return Ok(None) };
        if self.has("frame") || self.has("time") || self.is_named("frame") {
            return Ok(None);
        }
        let counts = |&column: &usize| {
            let values = self.values(column);
            let is_own = self.names()[column].is(&["classid", "classname", "class"]) || self.is_given(column);
            !is_own && values.never_fall() && !values.have_fractions()
        };
        let mut columns: Vec<usize> = (id + 1..self.header.len()).filter(counts).collect();
        if self.values(id).repeat() {
            let is_untracked = self.values(id).distinct() == 1 && self.values(id).are_flags();
            columns.retain(|&column| is_untracked || self.values(column).advance_for(self.values(id)));
        }
        match columns[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(self.ambiguity("frame", &columns)),
        }
    }
}
