use crate::flags;
use crate::inputs::open_dataset;
use crate::output::message;
use label_data::{Reading, Setup, Split, write_bytes};
use label_env::{Kind, TracksConfig, Vec2, Vec3, View};
use label_place::{Method, Springs, TagObject, TagsConfig, Tuning};
use label_train::Trained;
use label_view::{Animation, Font, label_size_for_frame, player};
use std::path::PathBuf;

/// Write a page that plays the methods side by side; it needs no network
#[derive(clap::Args)]
#[command(after_help = "Example:\n  label-cli demo -o demo.html")]
pub struct Demo {
    /// The page
    #[arg(short, long, value_name = "FILE.html", default_value = "demo.html")]
    output: PathBuf,
    /// A run's folder, a .safetensors file, or a policy inside such as guided [default: the shipped policy]
    #[arg(long, value_name = "NAME|PATH")]
    checkpoint: Option<PathBuf>,
}

impl Demo {
    pub fn run(self) -> anyhow::Result<()> {
        let trained = Trained::open(self.checkpoint.as_deref())?;
        let tuning = Tuning::new(Kind::World);
        let names = ["none", "rl", "guided"];
        let methods = names.iter().map(|name| flags::method(name, &names, &tuning, &trained));
        let methods = methods.collect::<Result<Vec<_>, _>>()?;
        let standard = View::default();
        let orbit = View { position: Vec3::new(0.0, 13.0, -17.0), pitch: 38.0, orbit: 15.0, ..standard };
        let head = View { position: Vec3::new(0.0, 5.0, -15.0), pitch: 16.0, sway: 8.0, ..standard };
        let above = View { position: Vec3::new(0.0, 18.0, 0.0), pitch: 90.0, ..standard };
        let basketball = [
            ("Basketball", standard),
            ("Basketball, another play", standard),
            ("Basketball, orbiting camera", orbit),
            ("Basketball, from above", above),
        ];
        let mut animations = worlds("court", &basketball, &methods)?;
        animations.extend(worlds("crowd", &[("Crowd", standard), ("Crowd, looking about", head)], &methods)?);
        animations.push(tags("court", "Name tags, from eye level")?);
        animations.push(tracks("uav", "Aircraft on a map", Method::Springs(Springs::default()))?);
        animations.push(tracks("street", "Boxes in a video", Method::force(Kind::Tracks))?);
        write_bytes(&self.output, player("Labels on things that move", &animations))?;
        message(format_args!("wrote {}; open it in a browser", self.output.display()));
        Ok(())
    }
}

/// One test scene of `source` from each of the named views.
fn worlds(source: &str, views: &[(&str, View)], methods: &[Method]) -> anyhow::Result<Vec<Animation>> {
    let font = Font::default();
    let mut dataset = open_dataset(source, &Reading::default())?;
    font.size_labels(&mut dataset, Setup::default().world.label_size);
    let mut animations = Vec::new();
    for (scene, &(name, view)) in dataset.split(Split::Test).into_iter().zip(views) {
        let setup = Setup { view, ..Setup::default() };
        let mut animation =
            Animation::of_world(&dataset, scene, &setup, methods, Vec2::new(1280.0, 720.0), &font)?;
        animation.name = name.into();
        animations.push(animation);
    }
    Ok(animations)
}

/// The first test scene of `source` with tags, seen by someone who looks about.
fn tags(source: &str, name: &str) -> anyhow::Result<Animation> {
    let font = Font::default();
    let mut dataset = open_dataset(source, &Reading::default())?;
    font.size_labels(&mut dataset, TagObject::USUAL_TAG);
    let view = View { position: Vec3::new(0.0, 1.7, -12.0), pitch: 0.0, sway: 8.0, ..View::default() };
    let viewer =
        Setup { view, ..Setup::default() }.tag_viewer(Vec2::new(1280.0, 720.0), TagsConfig::default());
    let methods = [Method::None, Method::force(Kind::Tracks), Method::best_for_tags()];
    let mut animation =
        Animation::of_screen(&dataset, dataset.split(Split::Test)[0], &viewer, &methods, &font)?;
    animation.name = name.into();
    Ok(animation)
}

/// The first test scene of `source`, by `none`, by `rival` and by the best method.
fn tracks(source: &str, name: &str, rival: Method) -> anyhow::Result<Animation> {
    let font = Font::default();
    let mut dataset = open_dataset(source, &Reading::default())?;
    let usual = label_size_for_frame(dataset.frame.unwrap_or_default());
    font.size_labels(&mut dataset, usual);
    let methods = [Method::None, rival, Method::best(Kind::Tracks)];
    let scene = dataset.split(Split::Test)[0];
    let mut animation = Animation::of_tracks(&dataset, scene, TracksConfig::default(), &methods, &font)?;
    animation.name = name.into();
    Ok(animation)
}
