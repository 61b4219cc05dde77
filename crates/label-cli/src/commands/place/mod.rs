mod points;
mod scenes;
mod stream;
mod video;

pub use points::write_points;

use crate::failure::wrong_call;
use crate::flags::{
    self, Call, Given, Input, MethodFlags, PixelFlags, PointFlags, Product, ReadingFlags, StyleFlag, Verdict,
    VideoFlags, ViewerFlags, effects, method_names, need, size, usual_method,
};
use crate::inputs::{open_font, read};
use crate::output::{extension, message};
use label_data::{RecordsFormat, Source};
use label_place::{Kind, Method, TracksConfig, Vec2};
use label_train::Trained;
use label_vision::VideoFormat;
use std::path::PathBuf;

/// The most frames of a filmstrip.
const FILMSTRIP: usize = 12;

/// Place the labels of a file or dataset, and write them as data or as a picture
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  label-cli place match.csv -o labels.csv\n  label-cli place court --method none,guided -o court.gif\n  label-cli place street.mp4 --tracks street.txt -o labelled.mp4\n  label-cli place cities.csv -o map.svg\n  label-cli place - --size 1280x720 < boxes.jsonl"
)]
pub struct Place {
    /// A file, a video, a feed such as rtsp://camera, a folder of images, a name from `dataset list`, or - for boxes as JSON lines
    input: String,
    /// FILE.csv, .json, .html, .svg, .png or .gif; of a video, .mp4, .mkv, .webm or - too; of points, .geojson
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// The method; a picture can show several side by side [default: the best for the input]
    #[arg(long, value_name = "M[,M...]", value_delimiter = ',', value_parser = method_names())]
    method: Vec<String>,
    /// A run's folder, a .safetensors file, or a policy inside such as guided [default: the shipped policy]
    #[arg(long, value_name = "NAME|PATH")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    view: ViewerFlags,
    /// One size for all labels, in metres or pixels [default: the input's, else their text's]
    #[arg(long, value_name = "WxH", value_parser = size)]
    label_size: Option<Vec2>,
    /// A TrueType or OpenType font to measure and draw text with [default: DejaVu Sans]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    #[command(flatten)]
    style: StyleFlag,
    /// Only this scene [default: all for data, the most crowded for a picture]
    #[arg(long, value_name = "NAME")]
    scene: Option<String>,
    /// The frame of a still picture; several make a filmstrip with the labels' trails [default: the most crowded]
    #[arg(long, value_name = "N[,N...]", value_delimiter = ',')]
    frame: Vec<i64>,
    /// The greatest length of a GIF, or of a scene on a page [default: 30 for a GIF; a page plays all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    seconds: Option<u16>,
    /// Of a video that is written: from 1, the smallest file, to 100, the best picture [default: 70]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    quality: Option<u8>,
    /// Of points: place labels for magnifications from 1 to N, and write each one's min_zoom [default: 64 for a page]
    #[arg(long, value_name = "N", value_parser = points::magnification)]
    zoom: Option<f64>,
    #[command(flatten)]
    tuning: MethodFlags,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    video: VideoFlags,
    #[command(flatten)]
    pixels: PixelFlags,
    #[command(flatten)]
    points: PointFlags,
}

effects!(Place with view, style, tuning, reading, video, pixels, points: |flags, call| {
    input | output | method | label_size => Always,
    checkpoint => OfCheckpoint,
    font => if call.draws() { Always } else { When(call.measures_text()) },
    scene => When(call.scene()),
    frame => When(call.frame()),
    seconds => When(seconds(call, &flags.frame)),
    quality => When(need(call.product == Product::Video, "it is that of an .mp4, .mkv or .webm")),
    zoom => When(call.points().and(need(call.product != Product::Still, "a still picture does not zoom"))),
});

fn seconds(call: &Call, frames: &[i64]) -> Verdict {
    need(call.input.kind != Kind::Points, "still points have no time")?;
    // The most crowded frame is sought within them.
    let seeks_frame = call.product == Product::Still && frames.is_empty() && !call.input.is_video;
    need(seeks_frame || matches!(call.product, Product::Gif | Product::Page), "it limits a .gif or an .html")
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Records(RecordsFormat),
    Page,
    Still,
    Gif,
    Video(VideoFormat),
}

impl Format {
    fn product(self) -> Product {
        match self {
            Self::Records(_) => Product::Trace,
            Self::Page => Product::Page,
            Self::Still => Product::Still,
            Self::Gif => Product::Gif,
            Self::Video(_) => Product::Video,
        }
    }
}

impl Place {
    fn format(&self) -> anyhow::Result<Format> {
        let format = match extension(&self.output).as_str() {
            "csv" => Format::Records(RecordsFormat::Csv),
            "json" | "geojson" => Format::Records(RecordsFormat::Json),
            "html" => Format::Page,
            "svg" | "png" => Format::Still,
            "gif" => Format::Gif,
            _ if let Some(format) = VideoFormat::of(&self.output) => Format::Video(format),
            _ => {
                return Err(wrong_call(format!(
                    "{}: the output must end in .csv, .json, .geojson, .html, .svg, .png, .gif, .mp4, .mkv or .webm",
                    self.output.display()
                )));
            }
        };
        if matches!(format, Format::Records(_)) && self.method.len() > 1 {
            return Err(wrong_call("only a picture can hold several methods"));
        }
        if self.frame.len() > FILMSTRIP {
            return Err(wrong_call(format!("--frame takes at most {FILMSTRIP} frames")));
        }
        let absolute = |path: &PathBuf| std::path::absolute(path).ok();
        if self.video.save_tracks.as_ref().is_some_and(|path| absolute(path) == absolute(&self.output)) {
            return Err(wrong_call("--save-tracks and -o name the same file"));
        }
        Ok(format)
    }

    fn clip_seconds(&self) -> u16 {
        self.seconds.unwrap_or(30)
    }

    /// The methods that were asked for, or the usual one.
    fn names(&self, kind: Kind, trained: &Trained) -> Vec<&str> {
        if self.method.is_empty() {
            return vec![usual_method(kind, trained)];
        }
        self.method.iter().map(String::as_str).collect()
    }

    fn methods(&self, kind: Kind, trained: &Trained) -> anyhow::Result<(Vec<Method>, TracksConfig)> {
        let tuning = self.tuning.tuning_seen_by(kind, &self.view)?;
        if extension(&self.output) == "geojson" {
            return Err(wrong_call("only still points are written as .geojson"));
        }
        let names = self.names(tuning.kind(), trained);
        let methods = names.iter().map(|name| flags::method(name, &names, &tuning, trained));
        Ok((methods.collect::<Result<_, _>>()?, tuning.tracks))
    }

    pub fn run(mut self, given: &Given) -> anyhow::Result<()> {
        let style = self.style.open(&self.tuning.take_style())?;
        let look = &style.look;
        self.font = self.font.or(look.font.clone());
        self.pixels.font_size = self.pixels.font_size.or(look.font_size);
        if self.is_stream() {
            return self.on_stream(given, &style);
        }
        if given.values("output").is_empty() {
            return Err(wrong_call("--output FILE is required, but for a stream of boxes"));
        }
        let format = self.format()?;
        if !matches!(format, Format::Records(_)) {
            self.reading.teams = look.columns();
        }
        self.reading.may_be_empty = true;
        let trained = Trained::open(self.checkpoint.as_deref())?;
        let font = open_font(self.font.as_ref())?;
        let check_flags = |input: Input| {
            let methods = &self.names(input.kind, &trained);
            let input = input.sized_by(self.label_size);
            let call = Call { given, input, product: format.product(), methods };
            call.warn_of_idle(&self);
            style.warn_of_idle(&call);
        };
        let shown = if let Some(footage) = self.video.open(&self.input, &self.reading, self.scene.as_ref())? {
            check_flags(Input::of_video(&footage));
            if self.frame.len() > 1 && format == Format::Still {
                return Err(wrong_call(
                    "a filmstrip is drawn without the video; place its track file, or name one --frame",
                ));
            }
            self.on_video(&footage, format, &trained, font, look)?
        } else {
            let source = read(&self.input, &self.reading, &trained)?;
            check_flags(Input::of(&source).seen_by(&self.view));
            match source {
                Source::Moving(dataset) => self.on_dataset(*dataset, format, &trained, &font, look)?,
                Source::Still(sets) => self.on_points(sets, &trained, &font, look)?,
            }
        };
        message(format_args!("wrote {}: {shown}", self.output.display()));
        Ok(())
    }
}
