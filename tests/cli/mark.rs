//! The desk that `nerode mark` serves, as anything on this machine can ask it. A browser test has its page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use crate::support::*;

const HOMEWORK: &str = "[[exercise]]\nid = 'q1'\nregex = 'a*b'\npoints = 4\n[[exercise]]\nid = 'q2'\nmanual = true\npoints = 6\n";

struct Desk {
    server: Child,
    host: String,
    /// With a `/` at each end.
    secret: String,
}

impl Desk {
    fn open(sandbox: &Sandbox, marker: &str) -> Self {
        let mut command = Command::new(NERODE);
        command.args(["mark", "--no-open", "--marker", marker]).current_dir(sandbox.path(""));
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut address).unwrap();
        let address = address.trim().strip_prefix("http://").unwrap();
        let (host, secret) = address.split_at(address.find('/').unwrap());
        assert!(host.starts_with("127.0.0.1:"));
        Self { host: host.to_owned(), secret: secret.to_owned(), server }
    }

    /// The status, and all of the response.
    fn send(&self, first_line: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let length = body.len();
        write!(stream, "{first_line} HTTP/1.1\r\n{headers}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}").unwrap();
        let mut response = Vec::new();
        stream.read_to_end(&mut response).unwrap();
        let response = String::from_utf8_lossy(&response).into_owned();
        (response[9..12].parse().unwrap(), response)
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {}{path}", self.secret), &format!("Host: {}", self.host), "")
    }

    fn change(&self, body: &str) -> (u16, String) {
        self.send(&format!("POST {}change", self.secret), &format!("Host: {}", self.host), body)
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
    }
}

fn graded() -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("task.toml", HOMEWORK),
        ("class/s1/q1.re", "a*bb"),
        ("class/s1/q2.svg", "<svg onload='alert(1)'></svg>"),
        ("class/s2/q1.re", "b"),
        ("class/s2/q2.html", &format!("<script>alert(1)</script>{}", " long".repeat(20_000))),
    ]);
    sandbox.ok("grade task.toml class");
    sandbox
}

fn line(cells: &str) -> String {
    format!(r#"{{"lines": [{{"student": "s1", "exercise": "q2", {cells}}}]}}"#)
}

#[test]
fn only_the_desk_s_own_page_is_answered() {
    let sandbox = graded();
    let desk = Desk::open(&sandbox, "first");
    let Desk { host, secret, .. } = &desk;
    assert!(desk.get("").1.contains("s1"));
    for (first_line, headers) in [
        ("GET /".to_owned(), format!("Host: {host}")),
        (format!("GET /0{}", &secret[1..]), format!("Host: {host}")),
        (format!("GET {secret}"), "Host: elsewhere.example".to_owned()),
        (
            format!("POST {secret}change"),
            format!("Host: {host}\r\nOrigin: http://elsewhere.example"),
        ),
        (format!("POST {secret}change"), format!("Host: {host}\r\nOrigin: null")),
    ] {
        let (status, response) = desk.send(&first_line, &headers, &line(r#""score": "1""#));
        assert!(status == 403 && response.ends_with("\r\n\r\n"), "{first_line} {headers}");
    }
    for path in ["results.csv", "file/../../task.toml", "file/0/9", "file/9/0", "part/99"] {
        assert_eq!(desk.get(path).0, 404, "{path}");
    }
    assert_eq!(desk.change(&line(&format!(r#""comment": "{}""#, "a".repeat(5 << 20)))).0, 413);
    assert!(!sandbox.path("reports/markers/first.csv").exists());
    sandbox.fails("mark --marker ../first", "cannot name a marker's file");
}

#[test]
fn a_student_s_html_and_svg_are_text_in_both_reports() {
    let sandbox = graded();
    let desk = Desk::open(&sandbox, "first");
    for file in ["file/0/1", "file/1/1"] {
        let response = desk.get(file).1;
        assert!(
            response.contains("alert(1)")
                && response.contains("text/plain")
                && response.contains("nosniff")
        );
    }
    let pages = [sandbox.read("reports/report.html"), desk.get("part/1").1, desk.get("part/3").1];
    assert!(pages.iter().all(|page| page.contains("alert(1)")
        && !page.contains("<script>alert")
        && !page.contains("<svg onload")));
    assert!(!pages[0].contains("href=\"../class"));
    assert!(
        sandbox.files("reports/handed-in").keys().all(|name| name.extension().unwrap() == "txt")
    );
}

#[test]
fn a_change_is_on_disk_when_it_is_answered_or_else_is_refused_whole() {
    let sandbox = graded();
    let [first, second] = ["first", "second"].map(|marker| Desk::open(&sandbox, marker));
    assert_eq!(first.change(&line(r#""score": "2", "comment": "=1,\n\"b\"""#)).0, 200);
    let before = sandbox.read("reports/markers/first.csv");
    for (desk, cells, saying) in [
        (&first, r#""score": "many""#, "not a number"),
        (&first, r#""file": "s2/q1.re""#, "not a file of s1"),
        (&second, r#""score": "3""#, "first has just marked this"),
    ] {
        let (status, response) = desk.change(&line(cells));
        assert!(status == 409 && response.contains(saying), "{response}");
    }
    assert_eq!(sandbox.read("reports/markers/first.csv"), before);
    drop([first, second]);
    sandbox.ok("grade");
    assert_eq!(sandbox.results("score")[1], "2");
    assert!(sandbox.read("reports/results.json").contains(r#""comment": "=1,\n\"b\"""#));
}

#[test]
fn a_rubric_marks_everybody_who_has_an_item() {
    let sandbox = graded();
    sandbox.write(
        "reports/markers/first.csv",
        "student,exercise,items\ns1,q2,cut base\ns2,q2,CUT\ns1,q1,close\ns2,q1,clsoe\n",
    );
    for (points, scores) in [("-2", ["1", "2.5", "0", "4"]), ("-5.5", ["1", "0", "0", "0.5"])] {
        let rubric = format!(
            "exercise,item,points,text\nq2,cut,{points},Every cut, too.\nq2,base,-25%,No base.\nQ1,close,1,Nearly.\n"
        );
        let warned = sandbox.write("reports/rubric.csv", rubric).ok("grade").stderr;
        assert!(warned.contains("no rubric item `clsoe`"), "{warned}");
        assert_eq!(sandbox.results("score"), scores);
    }
    let page = sandbox.read("reports/feedback/s2.html");
    assert!(page.contains("Every cut, too. (-5.5)") && !page.contains("No base"));
}

#[test]
fn a_jflap_file_without_a_start_is_drawn() {
    let drawing = "<structure><type>fa</type><automaton><state id='0' name='lonely'><x>9</x><y>9</y></state></automaton></structure>";
    let sandbox = Sandbox::with(&[("class/s1/ex1.jff", drawing)]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(sandbox.results("verdict"), ["invalid"]);
    assert!(sandbox.read("reports/report.html").contains(">lonely</text>"));
}
