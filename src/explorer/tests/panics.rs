//! The program has no key that panics, so this test starts itself in a pseudo-terminal, opens the
//! explorer there, and has one of its threads panic.

use std::io::Read;
use std::time::Duration;
use std::{env, thread};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::PLAIN;
use crate::explorer::{Launch, run, with_terminal};
use crate::formats::ScenarioSource;

const VICTIM: &str = "TAXISCOPE_PANIC_ON";
const THIS_TEST: &str = "explorer::tests::panics::a_panic_on_any_thread_restores_the_terminal";

fn panic_on(victim: &str) -> std::io::Error {
    if victim == "main" {
        return with_terminal(true, |_, _, _| panic!("on purpose")).unwrap_err();
    }
    thread::spawn(|| {
        while !crossterm::terminal::is_raw_mode_enabled().unwrap() {
            thread::sleep(Duration::from_millis(5));
        }
        panic!("on purpose");
    });
    let source = ScenarioSource::open("four-zones").unwrap();
    let (loaded, design) = source.load_under(None, &[]).unwrap();
    run(Launch {
        source,
        loaded,
        design,
        given: Vec::new(),
        period: None,
        resume: false,
        theme: PLAIN,
        mouse: true,
    })
    .unwrap_err()
}

#[test]
fn a_panic_on_any_thread_restores_the_terminal() {
    if let Ok(victim) = env::var(VICTIM) {
        return println!("{}", panic_on(&victim));
    }
    for victim in ["main", "worker"] {
        let home = tempfile::tempdir().unwrap();
        let mut command = CommandBuilder::new(env::current_exe().unwrap());
        command.args([THIS_TEST, "--exact", "--nocapture"]);
        command.env(VICTIM, victim);
        command.env("RUST_BACKTRACE", "0");
        command.env("XDG_STATE_HOME", home.path());
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let found = pair.master.get_termios();
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut sent = Vec::new();
        pair.master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut sent)
            .unwrap();
        assert!(child.wait().unwrap().success());
        let [rows, columns] = [24, 200].map(|cells| cells.try_into().unwrap());
        let mut terminal = vt100::Parser::new(rows, columns, 0);
        terminal.process(&sent);
        let screen = terminal.screen();
        assert!(
            String::from_utf8_lossy(&sent).contains("\x1b[?1049h"),
            "it never opened"
        );
        assert!(
            !screen.alternate_screen() && !screen.hide_cursor(),
            "{victim}"
        );
        assert!(screen.contents().contains("on purpose") && !screen.contents().contains("q quit"));
        assert_eq!(pair.master.get_termios(), found);
    }
}
