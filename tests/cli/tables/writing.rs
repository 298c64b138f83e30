//! What is written keeps what was there: modes, links and names.

use crate::support::Scratch;
use serde_json::json;

#[test]
fn every_name_survives_a_resolved_study() {
    let names = ["a\u{a0}b", "a b", "a\u{2028}b", "a\u{85}b", "a\u{202e}b", "a\u{1}b", "a\\x01b"];
    let part = json!({"failure": {"rate": "1 FIT"}, "cost": 1});
    let parts: serde_json::Value = names.iter().map(|&name| (name, part.clone())).collect();
    let study = json!({
        "name": "s", "parts": parts, "mission": {"lifetime": "1 h"},
        "blocks": {"b": {"parts": names}}, "functions": {"f": {"needs": ["b"]}},
    });
    let folder = Scratch::new();
    folder.write("s.json", study.to_string().replace('\u{a0}', "\\u00a0"));
    let resolved = folder.run(["check", "s.json", "--resolved"]).exits(0).stdout;
    assert!(resolved.is_ascii(), "{resolved}");
    let rates = folder.write("r.yaml", resolved).run(["rate", "r.yaml", "--format", "json"]).json();
    assert_eq!(
        rates["parts"].as_array().unwrap().iter().map(|rate| &rate["part"]).collect::<Vec<_>>(),
        names
    );
    assert!(!folder.run(["rate", "r.yaml"]).stdout.contains('\u{202e}'));
}

#[cfg(unix)]
mod unix {
    use crate::support::{Scratch, command, project};
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    #[test]
    fn a_file_keeps_its_mode_and_a_read_only_one_its_content() {
        let folder = Scratch::new();
        let with_mode = |mode| {
            fs::set_permissions(
                folder.write("s.yaml", "old").path("s.yaml"),
                Permissions::from_mode(mode),
            )
            .unwrap();
            folder.run(["init", "s.yaml", "--force"])
        };
        with_mode(0o666).exits(0);
        assert_eq!(folder.path("s.yaml").metadata().unwrap().permissions().mode() & 0o777, 0o666);
        with_mode(0o444).exits(2).says("read-only");
        assert_eq!(folder.read("s.yaml"), "old");
    }

    #[test]
    fn a_dangling_link_is_followed() {
        let folder = Scratch::new();
        symlink("real.json", folder.path("link.json")).unwrap();
        folder.run(["report", "d2cyber", "--output", "link.json"]).exits(0);
        assert!(
            folder.path("link.json").is_symlink() && folder.read("real.json").contains("D2Cyber")
        );
    }

    #[test]
    fn a_terminated_run_leaves_no_draft() {
        let folder = Scratch::new();
        let mut run = command()
            .args(["can", "simulate", "--bitrate", "250k", "--duration", "100h", "--log"])
            .args([folder.path("out.log"), project("examples/can/psa.csv")])
            .spawn()
            .unwrap();
        let files = || fs::read_dir(folder.path("")).unwrap().count();
        while files() == 0 {
            assert!(run.try_wait().unwrap().is_none());
            std::thread::yield_now();
        }
        let kill = format!("kill -TERM {}", run.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!((run.wait().unwrap().code(), files()), (None, 0));
    }
}
