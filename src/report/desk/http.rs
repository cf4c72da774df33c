//! The desk over HTTP, on loopback only.
//!
//! Every address begins with a random secret. A request without it, or from another host or origin,
//! gets nothing. Files are asked for by number, so no path ever comes from outside.

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use oxhttp::model::header::{self, HeaderValue};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};

use super::{Desk, Download};
use crate::base::fingerprint::Fingerprint;
use crate::base::guard::guarded;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::report::html::files::Kind;
use crate::theory::language::hexadecimal;

/// In bytes: enough for one mark with a long comment for each of a thousand students.
const LARGEST_BODY: u64 = 4 << 20;
const MOST_CONNECTIONS: usize = 256;
const TEXT: &str = "text/plain; charset=utf-8";
const JSON: &str = "application/json";

struct Site {
    desk: Arc<Desk>,
    port: u16,
    secret: String,
}

/// Answers on threads of its own from now on, and returns the address. With no `port`, any will do.
pub(crate) fn serve(desk: Arc<Desk>, port: Option<u16>) -> Fallible<String> {
    let fail = |error: &dyn std::fmt::Display| {
        Diagnostic::error(Code::Io, format_args!("cannot start the desk: {error}"))
            .with_help("try another `--port`, or none")
    };
    let free_port =
        || TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr().map(|address| address.port());
    let port = match port {
        None | Some(0) => free_port().map_err(|error| fail(&error))?,
        Some(port) => port,
    };
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| fail(&error))?;
    let site = Site { desk, port, secret: hexadecimal(&secret) };
    let address = format!("http://127.0.0.1:{port}/{}/", site.secret);
    let server = oxhttp::Server::new(move |request| site.answer(request));
    let server =
        server.bind((Ipv4Addr::LOCALHOST, port)).with_max_concurrent_connections(MOST_CONNECTIONS);
    server.spawn().map_err(|error| fail(&error))?;
    Ok(address)
}

fn response(status: StatusCode, content_type: &str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    for (name, value) in [
        (header::CONTENT_TYPE, content_type),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "SAMEORIGIN"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().extend(HeaderValue::from_str(value).ok().map(|value| (name, value)));
    }
    response
}

fn bare(status: StatusCode) -> Response<Body> {
    response(status, TEXT, Body::empty())
}

fn json(answer: Fallible<String>) -> Response<Body> {
    match answer {
        Ok(text) => response(StatusCode::OK, JSON, text),
        Err(error) => response(StatusCode::CONFLICT, TEXT, error.to_string()),
    }
}

fn download(Download { kind, extension, content }: Download) -> Response<Body> {
    let content_type = match kind {
        Kind::Picture(format) => format!("image/{format}"),
        Kind::Pdf => "application/pdf".to_owned(),
        Kind::Text => TEXT.to_owned(),
        Kind::Other => "application/octet-stream".to_owned(),
    };
    let mut response = response(StatusCode::OK, &content_type, Body::from_read(content));
    let how = if kind == Kind::Other { "attachment" } else { "inline" };
    let disposition = HeaderValue::from_str(&format!("{how}; filename=\"handed-in.{extension}\""));
    response
        .headers_mut()
        .extend(disposition.ok().map(|value| (header::CONTENT_DISPOSITION, value)));
    response
}

impl Site {
    /// What follows the secret in the path. `None` if the request is not from the desk's own page.
    fn admit(&self, request: &Request<Body>) -> Option<String> {
        let hosts = ["127.0.0.1", "localhost"].map(|name| format!("{name}:{}", self.port));
        let host = request.headers().get(header::HOST)?.to_str().ok()?;
        let is_own_origin = request
            .headers()
            .get_all(header::ORIGIN)
            .iter()
            .all(|origin| *origin == format!("http://{host}"));
        let (secret, rest) = request.uri().path().strip_prefix('/')?.split_once('/')?;
        // Digests are compared, so that the time that it takes tells nothing of the secret.
        let has_secret = Fingerprint::of(secret) == Fingerprint::of(&self.secret);
        (has_secret && is_own_origin && hosts.iter().any(|own| own == host))
            .then(|| rest.to_owned())
    }

    fn answer(&self, request: &mut Request<Body>) -> Response<Body> {
        let Some(path) = self.admit(request) else { return bare(StatusCode::FORBIDDEN) };
        let routed = guarded(|| self.route(&path, request));
        routed
            .unwrap_or(Some(bare(StatusCode::INTERNAL_SERVER_ERROR)))
            .unwrap_or(bare(StatusCode::NOT_FOUND))
    }

    /// `None` if there is no such thing.
    fn route(&self, path: &str, request: &mut Request<Body>) -> Option<Response<Body>> {
        let desk = &self.desk;
        let parts: Vec<&str> = path.split('/').collect();
        Some(match (request.method().clone(), &parts[..]) {
            (Method::GET, [""]) => {
                response(StatusCode::OK, "text/html; charset=utf-8", desk.page())
            }
            (Method::GET, ["part", place]) => {
                response(StatusCode::OK, TEXT, desk.part(place.parse().ok()?)?)
            }
            (Method::GET, ["file", student, file]) => {
                download(desk.download(student.parse().ok()?, file.parse().ok()?).ok()??)
            }
            (Method::GET, ["view", version]) => desk
                .view(version.parse().ok())
                .transpose()
                .map_or(bare(StatusCode::NO_CONTENT), json),
            (Method::POST, ["undo"]) => json(desk.undo()),
            (Method::POST, ["change"]) => {
                let mut body = Vec::new();
                request.body_mut().take(LARGEST_BODY + 1).read_to_end(&mut body).ok()?;
                match serde_json::from_slice(&body) {
                    _ if body.len() as u64 > LARGEST_BODY => bare(StatusCode::PAYLOAD_TOO_LARGE),
                    Ok(change) => json(desk.change(change)),
                    Err(error) => response(StatusCode::BAD_REQUEST, TEXT, error.to_string()),
                }
            }
            _ => return None,
        })
    }
}
