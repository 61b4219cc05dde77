//! The published datasets. They may not be redistributed, so they are fetched from their authors.

#[cfg(feature = "download")]
use crate::http::get;
use crate::{Error, read_bytes, write_bytes};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

/// A dataset that is fetched on first use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Download {
    /// What `--dataset` calls it.
    pub name: String,
    /// Its file's name.
    pub file: String,
    /// Where it is published.
    pub url: String,
    /// Its file's hash, in hexadecimal.
    pub sha256: String,
    /// Its test scenes.
    pub test: Vec<usize>,
}

/// Where named datasets are looked for, and where they come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    /// The user's own folder, looked in first and never written.
    pub data_folder: Option<PathBuf>,
    /// Where downloads are kept.
    pub cache_folder: PathBuf,
    /// What can be downloaded.
    pub downloads: Vec<Download>,
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Store {
    /// `nba` and `stu`, in `LABEL_DATA_DIR` or else the user's cache.
    pub fn from_environment() -> Self {
        let download = |name: &str, commit: &str, file: &str, sha256: &str, test: &[usize]| Download {
            name: name.into(),
            file: file.into(),
            url: format!(
                "https://raw.githubusercontent.com/ASportsV/RL-Label/{commit}/Assets/StreamingAssets/{file}"
            ),
            sha256: sha256.into(),
            test: test.into(),
        };
        Self {
            data_folder: std::env::var_os("LABEL_DATA_DIR")
                .filter(|folder| !folder.is_empty())
                .map(PathBuf::from),
            cache_folder: dirs::cache_dir().unwrap_or_else(std::env::temp_dir).join("label-cli"),
            downloads: vec![
                download(
                    "nba",
                    "34ee32bcd6147e7653937c7027d9da8bd7dba2df",
                    "nba_full_split.csv",
                    "bf433b0c614adc34c6896357910ba2b65250d019e79a71f8a4af906f4ae0223d",
                    &[0, 13, 15, 16, 21, 22],
                ),
                download(
                    "stu",
                    "1ef14bf02f6d7ccc93bc8b4b07387f1a0a52e930",
                    "student_full.csv",
                    "9a7a2306c7a26b410aba0f3f27ddb2753de04dda036aa289409f9541e903c2df",
                    &[4, 8, 10, 12],
                ),
            ],
        }
    }

    /// The download called `name`.
    pub fn named(&self, name: &str) -> Option<&Download> {
        self.downloads.iter().find(|download| download.name == name)
    }

    /// The download that the file at `path` is a copy of. A pipe is none, as it cannot be read again.
    pub(crate) fn recognise(&self, path: &Path) -> Result<Option<&Download>, Error> {
        if !path.is_file() {
            return Ok(None);
        }
        let hash = sha256(&read_bytes(path)?);
        Ok(self.downloads.iter().find(|download| download.sha256 == hash))
    }

    /// Where its file is on this machine, if anywhere.
    pub fn find(&self, download: &Download) -> Option<PathBuf> {
        let folders = self.data_folder.iter().chain([&self.cache_folder]);
        folders.map(|folder| folder.join(&download.file)).find(|path| path.exists())
    }

    /// The path of its file, which is downloaded if need be, with the feature `download`. Its hash is checked either way.
    pub fn fetch(&self, download: &Download) -> Result<PathBuf, Error> {
        if let Some(path) = self.find(download) {
            let found = sha256(&read_bytes(&path)?);
            if found != download.sha256 {
                let Download { name, sha256, .. } = download;
                let cause = format!(
                    "it is not the published `{name}`: its SHA-256 is {found}, not {sha256}; remove it, or give its path as the dataset"
                );
                return Err(Error::content(&path, cause));
            }
            return Ok(path);
        }
        let path = self.cache_folder.join(&download.file);
        let failed = |cause: String| Error::Download {
            name: download.name.clone(),
            url: download.url.clone(),
            path: path.clone(),
            cause,
        };
        let bytes = get(&download.url).map_err(|error| failed(error.to_string()))?;
        if sha256(&bytes) != download.sha256 {
            return Err(failed("what arrived has the wrong SHA-256".into()));
        }
        write_bytes(&path, bytes)?;
        Ok(path)
    }
}

#[cfg(not(feature = "download"))]
fn get(_url: &str) -> Result<Vec<u8>, &'static str> {
    Err("this program was built without the feature `download` of label-data")
}
