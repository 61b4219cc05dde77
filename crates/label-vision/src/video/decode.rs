use super::Video;
use super::process::{Process, local};
use crate::{Error, Image};
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::ChildStdin;

/// A video's frames, decoded as they are asked for.
#[derive(Debug)]
pub struct Frames {
    process: Process,
    image: Image,
    gave_a_frame: bool,
    path: PathBuf,
}

impl Video {
    /// Starts to decode it.
    pub fn frames(&self) -> Result<Frames, Error> {
        // Numbering the frames afresh keeps ffmpeg from dropping or repeating any of an uneven video's.
        let filter = format!("settb=1/25,setpts=N/(25*TB),scale={}:{}", self.width, self.height);
        let mut process = Process::start("ffmpeg", &self.path, |command| {
            if self.images.is_empty() {
                command.args(["-nostdin", "-protocol_whitelist", "file", "-i"]).arg(local(&self.path));
            } else {
                command.args(["-f", "image2pipe", "-i", "pipe:0"]);
            }
            command.args(["-map", "0:v:0", "-vf", &filter, "-r", "25"]);
            command.args(["-f", "rawvideo", "-pix_fmt", "rgba", "pipe:1"]);
        })?;
        if let Some(input) = process.input().take() {
            let images = self.images.clone();
            std::thread::spawn(move || feed(&images, input));
        }
        let pixels = vec![0; self.width as usize * self.height as usize * 4];
        let image = Image { width: self.width, pixels };
        Ok(Frames { process, image, gave_a_frame: false, path: self.path.clone() })
    }
}

fn feed(images: &[PathBuf], mut input: ChildStdin) -> io::Result<()> {
    for image in images {
        io::copy(&mut File::open(image)?, &mut input)?;
    }
    Ok(())
}

impl Frames {
    /// The next frame, which may be drawn on; none after the last.
    pub fn advance(&mut self) -> Result<Option<&mut Image>, Error> {
        if self.process.output().read_exact(&mut self.image.pixels).is_ok() {
            self.gave_a_frame = true;
            for [.., opacity] in self.image.pixels.as_chunks_mut::<4>().0 {
                *opacity = 255;
            }
            return Ok(Some(&mut self.image));
        }
        self.process.finish("it cannot be decoded")?;
        if self.gave_a_frame { Ok(None) } else { Err(Error::file(&self.path, "it has no frames")) }
    }
}
