//! A static file server for `dist/`, on loopback only.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

const LONGEST_REQUEST: u64 = 64 << 10;

/// Each connection has a thread of its own. With a pool, as in `tiny_http`, the idle connections
/// that browsers open ahead of time can keep a request waiting for ever.
pub fn serve(root: &Path, port: u16) -> Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("cannot listen on port {port}, so give another --port"))?;
    println!("Open http://{}/ (Ctrl-C stops the server)", listener.local_addr()?);
    std::thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A browser that has gone away is no reason to stop.
            scope.spawn(move || answer(root, &stream).ok());
        }
    });
    Ok(())
}

fn answer(root: &Path, mut stream: &TcpStream) -> io::Result<()> {
    let mut reader = BufReader::new(stream.take(LONGEST_REQUEST));
    let mut head = Vec::new();
    while !head.ends_with(b"\r\n\r\n") && reader.read_until(b'\n', &mut head)? > 0 {}
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut request = httparse::Request::new(&mut headers);
    request.parse(&head).map_err(io::Error::other)?;
    let (status, kind, body) = match request.path.and_then(|url| resolve(root, url)) {
        Some(path) => ("200 OK", mime_guess::from_path(&path).first_raw(), std::fs::read(&path)?),
        None => ("404 Not Found", None, b"Not found\n".to_vec()),
    };
    let (kind, length) = (kind.unwrap_or("text/plain"), body.len());
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\
         Cache-Control: no-cache\r\nConnection: close\r\n\r\n"
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(if request.method == Some("HEAD") { &[] } else { &body })
}

/// The file that `url` names, if it lies under `root` once links and `..` are followed.
fn resolve(root: &Path, url: &str) -> Option<PathBuf> {
    let name = url.split('?').next()?.trim_start_matches('/');
    let path = root.join(if name.is_empty() { "index.html" } else { name }).canonicalize().ok()?;
    (path.starts_with(root.canonicalize().ok()?) && path.is_file()).then_some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn serves_nothing_outside_its_folder() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        assert!(resolve(&root, "/serve.rs?x=1").is_some());
        let absolute = format!("/{}/Cargo.toml", env!("CARGO_MANIFEST_DIR"));
        for url in ["/../Cargo.toml", "/./../Cargo.toml", "/%2e%2e/Cargo.toml", "/.", &absolute] {
            assert_eq!(resolve(&root, url), None, "{url}");
        }
    }
}
