use crate::failure::wrong_call;
use crate::flags::{Call, Given, Input, Product, ReadingFlags, ViewFlag, effects};
use crate::inputs::{locate, moving, read, scenes};
use crate::output::{extension, message, write_picture};
use label_place::Policy;
use label_train::Trained;
use label_view::Font;
use std::path::PathBuf;

/// Draw the critic's value over a 30 × 30 grid of one label's plane
#[derive(clap::Args)]
#[command(after_help = "Example:\n  label-cli value-map court --scene 4 --frame 100 --label 3 -o values.png")]
pub struct ValueMap {
    /// A file, or court, crowd, nba or stu [default: the checkpoint's own, else court]
    input: Option<String>,
    /// FILE.png or .svg, or .csv for rows of x,z,value
    #[arg(short, long, value_name = "FILE", default_value = "values.png")]
    output: PathBuf,
    /// The scene [default: the most crowded]
    #[arg(long, value_name = "NAME")]
    scene: Option<String>,
    /// The frame [default: the scene's middle one]
    #[arg(long, value_name = "N")]
    frame: Option<i64>,
    /// The id of the label's object [default: the most hemmed in]
    #[arg(long, value_name = "ID")]
    label: Option<String>,
    /// A run's folder, a .safetensors file, or a policy inside such as guided [default: the shipped policy]
    #[arg(long, value_name = "NAME|PATH")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    view: ViewFlag,
    #[command(flatten)]
    reading: ReadingFlags,
}

effects!(ValueMap with view, reading: |_, call| {
    input | output | scene | label | checkpoint => Always,
    frame => When(call.frame()),
});

impl ValueMap {
    pub fn run(self, given: &Given) -> anyhow::Result<()> {
        if !["png", "svg", "csv"].contains(&extension(&self.output).as_str()) {
            return Err(wrong_call(format!(
                "{}: the output must end in .png, .svg or .csv",
                self.output.display()
            )));
        }
        let trained = Trained::open(self.checkpoint.as_deref())?;
        let source = self.input.as_deref().unwrap_or(trained.default_dataset());
        let opened = read(source, &self.reading, &trained)?;
        Call { given, input: Input::of(&opened), product: Product::ValueMap, methods: &["rl"] }
            .warn_of_idle(&self);
        let mut dataset = moving(opened, source)?.cut();
        dataset.size_labels(|_| None);
        let setup = self.view.setup(&dataset, &trained)?;
        let scenes = scenes(&dataset, self.scene.as_ref(), true)?;
        let (scene, frame) = match self.frame {
            Some(number) => locate(&dataset, &scenes, number)?,
            None => (scenes[0], scenes[0].frames() / 2),
        };
        let id_of = |name: &String| {
            let mut ids = scene.tracks.iter().map(|track| track.id);
            let id = ids.find(|&id| dataset.identities[id as usize].name == *name);
            id.ok_or_else(|| {
                anyhow::anyhow!("scene {} of {} has no object `{name}`", scene.name, dataset.name)
            })
        };
        let policy =
            trained.policy_for(dataset.kind())?.cloned().unwrap_or_else(|| Policy::shipped(dataset.kind()));
        let id = self.label.as_ref().map(id_of).transpose()?;
        let map = label_view::ValueMap::new(&policy, scene, &setup, frame, id)?;
        if extension(&self.output) == "csv" {
            let rows: String = map
                .cells()
                .map(|(offset, value)| format!("{:.4},{:.4},{value}\n", offset.x, offset.y))
                .collect();
            label_data::write_bytes(&self.output, format!("x,z,value\n{rows}"))?;
        } else {
            write_picture(&self.output, &map.draw(&dataset, scene, &Font::default()))?;
        }
        message(format_args!(
            "wrote {}: scene {}, frame {}",
            self.output.display(),
            scene.name,
            (scene.first_frame + frame as i64) / dataset.timing.stride
        ));
        Ok(())
    }
}
