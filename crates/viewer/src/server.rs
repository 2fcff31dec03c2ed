//! The HTTP server. Its URLs are for its own page only, and may change with any release.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::Sender;
use std::sync::{Arc, PoisonError};
use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use navbake_baker::AgentShape;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::time::{sleep, timeout};

use crate::questions::Answer;
use crate::questions::{About, Runtime};
use crate::status::{Board, Choice, json};
use crate::{Subject, guard, page, rebake};

/// The most bytes in a request's head, and in its body.
const MOST_BYTES: usize = 64 * 1024;
/// How long a request's head or body may take to arrive, and how long a request waits for news.
const PATIENCE: Duration = Duration::from_secs(25);

const JSON: &str = "application/json";

const HEADERS: [(HeaderName, &str); 4] = [
    (header::CACHE_CONTROL, "no-store"),
    (header::CONTENT_SECURITY_POLICY, "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

/// A server that has its port, on loopback.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    port: u16,
}

struct Site {
    port: u16,
    board: Board,
    choices: Sender<Choice>,
}

/// A content type and a body, or a refusal and its reason.
type Reply = Result<(&'static str, Bytes), Refusal>;
type Refusal = (StatusCode, String);

impl Server {
    /// Takes a port. With 0, any that is free.
    ///
    /// # Errors
    /// The port is in use, or is not the user's to take.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        Ok(Self { port: listener.local_addr()?.port(), listener })
    }

    /// The page's address.
    pub fn url(&self) -> String {
        format!("http://{}:{}/", Ipv4Addr::LOCALHOST, self.port)
    }

    /// Serves the page until the process ends.
    ///
    /// # Errors
    /// Its threads cannot be started.
    pub fn run(self, subject: Subject) -> io::Result<Infallible> {
        let board = Board::new();
        let site = Arc::new(Site { port: self.port, choices: rebake::start(subject, &board)?, board });
        self.listener.set_nonblocking(true)?;
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            loop {
                match listener.accept().await {
                    Ok((stream, _)) => drop(tokio::spawn(Arc::clone(&site).converse(stream))),
                    // If the process is out of file handles, it has some again once connections close.
                    Err(_) => sleep(Duration::from_millis(100)).await,
                }
            }
        })
    }
}

impl Site {
    async fn converse(self: Arc<Self>, stream: tokio::net::TcpStream) {
        _ = stream.set_nodelay(true);
        let service = service_fn(|request| async { Ok::<_, Infallible>(response(self.reply(request).await)) });
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(MOST_BYTES);
        // A connection that breaks is the browser's to retry.
        _ = http.serve_connection(TokioIo::new(stream), service).await;
    }

    async fn reply(&self, request: Request<Incoming>) -> Reply {
        if !guard::is_local(&request, self.port) {
            let reason = format!("this server answers only its own page, at http://127.0.0.1:{}/", self.port);
            return Err((StatusCode::FORBIDDEN, reason));
        }
        let nothing = || (StatusCode::NOT_FOUND, "there is nothing at this address".to_owned());
        match (request.method(), request.uri().path()) {
            (&Method::GET, "/api/status") => {
                if let Some(Ok(seen)) =
                    request.uri().query().and_then(|query| query.strip_prefix("after=")).map(str::parse)
                {
                    _ = timeout(PATIENCE, self.board.wait_for_other_than(seen)).await;
                }
                Ok((JSON, json(&*self.board.read()).into()))
            }
            (&Method::GET, "/api/scene") => {
                Ok((JSON, self.board.read().mesh.as_ref().map_or_else(|| "null".into(), |mesh| mesh.scene.clone())))
            }
            (&Method::POST, "/api/choice") => {
                let choice: Choice = read(request).await?;
                choice.radius.map(AgentShape::with_radius).transpose().map_err(bad_request)?;
                _ = self.choices.send(choice);
                Ok((JSON, "null".into()))
            }
            (&Method::POST, "/api/ways") => self.ask(read(request).await?, Runtime::ways).await,
            (&Method::POST, "/api/flow") => self.ask(read(request).await?, Runtime::flow).await,
            (&Method::GET | &Method::HEAD, path) => {
                page::file(path).map(|(kind, text)| (kind, text.into())).ok_or_else(nothing)
            }
            _ => Err(nothing()),
        }
    }

    /// A search runs on another thread, so that a long one holds up no other request.
    async fn ask<Q: Send + 'static, A: Serialize + 'static>(
        &self,
        About { mesh, question }: About<Q>,
        answer: fn(&mut Runtime, Q) -> Answer<A>,
    ) -> Reply {
        let runtime = self.board.read().mesh_of(mesh).map(|mesh| Arc::clone(&mesh.runtime));
        // It is no error if the mesh was replaced while the question was on its way: the page will ask again.
        let Some(runtime) = runtime else { return Ok((JSON, "[]".into())) };
        let work =
            move || answer(&mut runtime.lock().unwrap_or_else(PoisonError::into_inner), question).map(|own| json(&own));
        match tokio::task::spawn_blocking(work).await {
            Ok(answer) => Ok((JSON, answer.map_err(bad_request)?.into())),
            Err(error) => Err((StatusCode::INTERNAL_SERVER_ERROR, error.to_string())),
        }
    }
}

async fn read<T: DeserializeOwned>(request: Request<Incoming>) -> Result<T, Refusal> {
    let too_large = || (StatusCode::PAYLOAD_TOO_LARGE, format!("a request may have {MOST_BYTES} bytes at most"));
    if request.body().size_hint().lower() > MOST_BYTES as u64 {
        return Err(too_large());
    }
    let body = timeout(PATIENCE, Limited::new(request.into_body(), MOST_BYTES).collect()).await;
    let body = body.map_err(|_| (StatusCode::REQUEST_TIMEOUT, "the request's body did not arrive".to_owned()))?;
    let body = body.map_err(|error| if error.is::<LengthLimitError>() { too_large() } else { bad_request(error) })?;
    serde_json::from_slice(&body.to_bytes()).map_err(bad_request)
}

fn bad_request(error: impl ToString) -> Refusal {
    (StatusCode::BAD_REQUEST, error.to_string())
}

fn response(reply: Reply) -> Response<Full<Bytes>> {
    let (status, kind, body) = match reply {
        Ok((kind, body)) => (StatusCode::OK, kind, body),
        Err((status, reason)) => (status, "text/plain; charset=utf-8", reason.into()),
    };
    let mut response = Response::new(Full::new(body));
    *response.status_mut() = status;
    let headers = HEADERS.into_iter().chain([(header::CONTENT_TYPE, kind)]);
    response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
