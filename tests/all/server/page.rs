//! The page, in headless Chromium. `HORNCAST_TEST_SCREENSHOTS=FOLDER` keeps pictures of it.

use super::{BOATS, TRIPLE, form, fresh};

#[test]
fn a_derivation_is_of_the_version_that_was_asked() {
    let (server, _store) = fresh(&[]);
    let version = server.write("POST", "default", TRIPLE, BOATS).version().to_string();
    let query = "FORALL K <- K[kindOf->sea:Boat]@closed(harbour)";
    let explain = |row| {
        server.get(
            &format!("/explain?{}", form(&[("query", query), ("version", &version), ("row", row)])),
            "*/*",
        )
    };
    explain("0").is(200, &["sea:Sloop", "default#1", "\"follows\": true"]);
    assert!(!explain("1").is(200, &["sea:Yacht"]).body.contains("Sloop"));
    explain("2").is(404, &[]);
    server.remove("harbour").succeeded();
    explain("0").is(409, &["has changed"]);
}

mod needs_chromium {
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use base64::prelude::{BASE64_STANDARD, Engine};
    use serde_json::{Value, json};

    use crate::server::{BOATS, Client, Server, serve};
    use crate::support::Scratch;

    /// A WebDriver session.
    struct Browser {
        driver: Child,
        client: Client,
        session: String,
    }

    impl Browser {
        fn open(address: &str) -> Self {
            let mut command = Command::new("chromedriver");
            let mut driver = command.arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
            let mut lines =
                BufReader::new(driver.stdout.take().unwrap()).lines().map(Result::unwrap);
            let port = lines.find_map(|line| {
                Some(line.split_once("successfully on port ")?.1.replace('.', ""))
            });
            std::thread::spawn(move || lines.count());
            let client = Client::of(&format!("http://127.0.0.1:{}", port.unwrap()));
            let mut browser = Self { driver, client, session: "/session".to_owned() };

            let mut flags = vec![
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-sync",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--disable-dev-shm-usage",
                "--window-size=1200,860",
            ];
            // SAFETY: `geteuid` takes no arguments and cannot fail.
            flags.extend((unsafe { libc::geteuid() } == 0).then_some("--no-sandbox"));
            let wishes = json!({
                "goog:chromeOptions": { "args": flags },
                "goog:loggingPrefs": { "browser": "SEVERE" },
                "timeouts": { "implicit": 60_000 },
            });
            let session = browser.command("", json!({ "capabilities": { "alwaysMatch": wishes } }));
            browser.session = format!("/session/{}", session["sessionId"].as_str().unwrap());
            browser.command("/url", json!({ "url": address }));
            browser
        }

        #[track_caller]
        fn command(&self, path: &str, arguments: Value) -> Value {
            let path = format!("{}{path}", self.session);
            let response = self.client.send(
                "POST",
                &path,
                &[("content-type", "application/json")],
                arguments.to_string(),
            );
            response.succeeded().json()["value"].take()
        }

        /// Does something to the element at an XPath, once there is one.
        fn at(&self, xpath: &str, action: &str, arguments: Value) {
            let found = self.command("/element", json!({ "using": "xpath", "value": xpath }));
            let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
            self.command(&format!("/element/{id}/{action}"), arguments);
        }

        /// Clicks the first button or option whose text starts so.
        fn click(&self, label: &str) {
            self.at(
                &format!("//*[self::button or self::option][starts-with(., '{label}')]"),
                "click",
                json!({}),
            );
        }

        fn fill(&self, id: &str, text: &str) {
            self.at(&format!("//*[@id='{id}']"), "clear", json!({}));
            self.at(&format!("//*[@id='{id}']"), "value", json!({ "text": text }));
        }

        fn texts(&self, selector: &str) -> Vec<String> {
            let script =
                "return [...document.querySelectorAll(arguments[0])].map(it => it.textContent)";
            serde_json::from_value(
                self.command("/execute/sync", json!({ "script": script, "args": [selector] })),
            )
            .unwrap()
        }

        /// Waits until the panel is at rest and has this text.
        #[track_caller]
        fn shows(&self, text: &str) {
            for _ in 0..600 {
                if self.texts("#panel[aria-busy=false]").concat().contains(text) {
                    return;
                }
                std::thread::sleep(Duration::from_millis(100));
            }
            panic!("no {text:?} in {:?}", self.texts("#panel"));
        }

        #[track_caller]
        fn press(&self, label: &str, expected: &str) {
            self.click(label);
            self.shows(expected);
        }

        fn picture(&self, name: &str) {
            if let Some(folder) = std::env::var_os("HORNCAST_TEST_SCREENSHOTS") {
                let encoded =
                    self.client.get(&format!("{}/screenshot", self.session), "*/*").json();
                let png = BASE64_STANDARD.decode(encoded["value"].as_str().unwrap()).unwrap();
                std::fs::write(std::path::Path::new(&folder).join(format!("{name}.png")), png)
                    .unwrap();
            }
        }
    }

    impl Drop for Browser {
        fn drop(&mut self) {
            let _ = self.client.try_to_send("DELETE", &self.session, &[], "");
            let _ = self.driver.kill();
            let _ = self.driver.wait();
        }
    }

    fn examples_are_added_and_asked(browser: &Browser) {
        for (example, answers) in [
            ("Hello world", &["world", "\"Hello\""][..]),
            ("Arithmetic", &[":order3", "100", ":order1", "36"]),
            ("Sentences", &["\"basil\"", "\"the south bed\""]),
            ("An ontology", &[":Ilz", ":Inn", ":Salzach"]),
            ("Cars", &["car:Car", "car:Estate", "car:Lorry", "car:Tipper"]),
        ] {
            browser.click(example);
            browser.press("Add", "Added");
            browser.press("Query", "answer");
            assert_eq!(browser.texts("td.term"), answers);
            browser.press("Soufflé", ".decl");
            browser.press("Answers", "answer");
        }
    }

    fn answers_have_derivations_and_code(browser: &Browser) {
        browser.at("(//button[.='Why?'])[2]", "click", json!({}));
        browser.shows("stated at default#5:6");
        browser.picture("answers");
        for (tab, code) in [
            ("Prolog", ":- table"),
            ("Soufflé", ".decl"),
            ("ACL2", "in-package"),
            ("TPTP", "axiom"),
        ] {
            browser.press(tab, code);
            browser.picture(tab);
        }
        browser.press("Answers", "4 answers");
        browser.press("Cross-check", "embedded");
        browser.picture("crosscheck");
    }

    fn a_pasted_program_is_added_asked_and_removed(browser: &Browser) {
        browser.fill("source", BOATS);
        browser.press("Add", "2 facts and 3 rules to closed, harbour");
        browser.press("Query", "sea:Sloop");
        browser.at("//nav//button[.='harbour']", "click", json!({}));
        browser.shows("The model harbour");
        browser.click("Remove");
        browser.command("/alert/accept", json!({}));
        browser.shows("Removed harbour");
        browser.press("Query", "No answers");
    }

    fn errors_are_marked_and_markup_stays_text(browser: &Browser) {
        let markup = "<img src=x onerror=alert(1)>";
        browser.fill("source", &format!("page[says->\"{markup}\"].\n\"é\"[says->a; oops]."));
        browser.press("Add", "error:");
        assert_eq!(browser.texts("mark.error"), ["]"]);
        browser.picture("error");
        browser.fill("source", &format!("page[says->\"{markup}\"]."));
        browser.press("Add", "Added");
        browser.fill("question", "FORALL X <- page[says->X]");
        browser.press("Query", markup);
        browser.press("Why?", "stated");
        assert!(browser.texts("#panel img, mark").is_empty());
    }

    #[test]
    fn the_page_does_what_its_controls_say() {
        let scratch = Scratch::new();
        let mut command = serve(&scratch, &[]);
        command.env("HORNCAST_TOKEN", "sesame");
        let server = Server::start(command);
        let browser = Browser::open(&server.address);
        browser.shows("needs its token");
        browser.fill("token", "sesame\n");
        browser.shows("Pick an example");
        browser.picture("start");

        examples_are_added_and_asked(&browser);
        answers_have_derivations_and_code(&browser);
        a_pasted_program_is_added_asked_and_removed(&browser);
        errors_are_marked_and_markup_stays_text(&browser);
        let log = browser.command("/se/log", json!({ "type": "browser" }));
        let is_a_refusal = |entry: &Value| {
            entry["source"] == "network" && entry["message"].to_string().contains("status of 40")
        };
        assert!(log.as_array().unwrap().iter().all(is_a_refusal), "{log:#}");
    }
}
