use crate::{Error, Method, PointMethod, settings};
use label_env::{Kind, PointsConfig, TracksConfig};

/// The settings of all methods and placers for one kind of input, which can be changed by name.
#[derive(Clone, Debug)]
pub struct Tuning {
    kind: Kind,
    methods: Vec<Method>,
    point_methods: Vec<PointMethod>,
    /// How labels keep to their boxes.
    pub tracks: TracksConfig,
    /// How they keep to still points.
    pub points: PointsConfig,
}

impl Tuning {
    /// The usual settings for `kind`.
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            methods: Method::all(kind),
            point_methods: PointMethod::all(),
            tracks: TracksConfig::default(),
            points: PointsConfig::default(),
        }
    }

    /// The usual settings for tags, whose kind is tracks.
    pub fn for_tags() -> Self {
        let tracks = Self::new(Kind::Tracks);
        Self { methods: tracks.methods.into_iter().map(Method::on_tags).collect(), ..tracks }
    }

    /// The kind of input that it is for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Changes one setting, such as `force.spring` or `tracks.fade`, to `value`, which is JSON or plain text.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let wrong = |cause: String| Error::Key { key: name.into(), cause };
        let (section, key) = name.split_once('.').ok_or_else(|| wrong("expected METHOD.KEY".into()))?;
        if section == "tracks" {
            settings::assign(&mut self.tracks, section, key, value)
        } else if section == "points" {
            settings::assign(&mut self.points, section, key, value)
        } else if let Some(method) = self.methods.iter_mut().find(|method| method.name() == section) {
            method.set(key, value)
        } else if let Some(method) = self.point_methods.iter_mut().find(|method| method.name() == section) {
            method.set(key, value)
        } else {
            Err(wrong(format!("`{section}` is not `tracks`, `points` or one of {}", self.names().join(", "))))
        }
    }

    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), Error> {
        self.methods.iter().try_for_each(Method::validate_settings)?;
        self.point_methods.iter().try_for_each(PointMethod::validate)?;
        match self.kind {
            Kind::Points => Ok(self.points.validate()?),
            Kind::World | Kind::Tracks => Ok(self.tracks.validate()?),
        }
    }

    /// The names of the methods that serve its kind.
    pub fn names(&self) -> Vec<&'static str> {
        match self.kind {
            Kind::Points => self.point_methods.iter().map(PointMethod::name).collect(),
            kind => self.methods.iter().filter(|method| method.serves(kind)).map(Method::name).collect(),
        }
    }

    /// The method called `name`, if it serves a world or tracks as this kind is.
    pub fn method(&self, name: &str) -> Option<Method> {
        self.methods.iter().find(|method| method.name() == name && method.serves(self.kind)).cloned()
    }

    /// The method for points called `name`.
    pub fn point_method(&self, name: &str) -> Option<PointMethod> {
        self.point_methods.iter().find(|method| method.name() == name).cloned()
    }
}
