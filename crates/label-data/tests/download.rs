//! Downloads, from a server of our own on the loopback address.

use label_data::{Download, Error, Source, Store};
use sha2::{Digest, Sha256};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;

const FILE: &str = "0,0,1,1\n0,0,1,2\n1,0,3,3\n1,0,3,4\n";

fn open(store: &Store) -> Result<Source, Error> {
    Source::open("toy", store, &Default::default(), &|_| ())
}

fn reply(body: &str, length: usize) -> String {
    format!("HTTP/1.1 200 OK\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
}

/// A store whose one download is answered with each of `replies` in turn, and then refused.
fn store(cache: &Path, replies: Vec<String>) -> Store {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/toy.csv", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for reply in replies {
            let (mut stream, _) = listener.accept().unwrap();
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            stream.write_all(reply.as_bytes()).unwrap();
        }
    });
    let sha256 = Sha256::digest(FILE).iter().map(|byte| format!("{byte:02x}")).collect();
    let download = Download { name: "toy".into(), file: "toy.csv".into(), url, sha256, test: vec![0] };
    Store { data_folder: None, cache_folder: cache.into(), downloads: vec![download] }
}

#[test]
#[cfg(feature = "download")]
fn a_dataset_is_downloaded_once_through_a_redirect_and_keeps_its_split() {
    let cache = tempfile::tempdir().unwrap();
    let redirect = "HTTP/1.1 302 Found\r\nLocation: /moved\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
    let store = store(cache.path(), vec![redirect.into(), reply(FILE, FILE.len())]);
    for _ in 0..2 {
        assert!(
            matches!(open(&store), Ok(Source::Moving(dataset)) if dataset.split(label_data::Split::Test)[0].name == "0")
        );
    }
}

#[test]
fn a_failed_download_leaves_nothing_and_says_which_file_to_put_where() {
    let missing = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n".to_owned();
    for replies in [vec![], vec![missing], vec![reply(&FILE[..9], FILE.len())], vec![reply("0,0,9,9\n", 8)]] {
        let cache = tempfile::tempdir().unwrap();
        let store = store(cache.path(), replies);
        let message = open(&store).unwrap_err().to_string();
        assert!(
            message.contains(&store.downloads[0].url)
                && message.contains(cache.path().join("toy.csv").to_str().unwrap())
        );
        assert_eq!(std::fs::read_dir(cache.path()).unwrap().count(), 0);
    }
}

#[test]
#[cfg(not(feature = "download"))]
fn without_the_feature_a_missing_dataset_names_it() {
    let cache = tempfile::tempdir().unwrap();
    let error = open(&store(cache.path(), vec![reply(FILE, FILE.len())])).unwrap_err();
    assert!(matches!(error, Error::Download { cause, .. } if cause.contains("feature `download`")));
}

#[test]
fn the_users_folder_comes_first_and_its_file_is_checked_too() {
    let cache = tempfile::tempdir().unwrap();
    let own = tempfile::tempdir().unwrap();
    let store = Store { data_folder: Some(own.path().into()), ..store(cache.path(), vec![]) };
    std::fs::write(cache.path().join("toy.csv"), FILE).unwrap();
    assert!(open(&store).is_ok());
    std::fs::write(own.path().join("toy.csv"), "0,0,9,9\n").unwrap();
    assert!(open(&store).unwrap_err().to_string().contains("SHA-256"));
}
