//! What the explorer costs over a line, measured on the real program in a pseudo-terminal.
//!
//! `cargo bench --bench explorer`

#[cfg(unix)]
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../tests/explorer/terminal.rs"]
mod terminal;

fn main() -> std::io::Result<()> {
    #[cfg(unix)]
    measure::all(&mut std::io::stdout())?;
    Ok(())
}

#[cfg(unix)]
mod measure {
    use std::io::{self, Write};
    use std::path::Path;
    use std::time::{Duration, Instant};

    use crate::terminal::{PROGRAM, Terminal, command};

    type Size = (u16, u16);

    const SIZES: [Size; 3] = [(80, 24), (120, 36), (200, 60)];
    const STARTS: usize = 9;
    const KEYS: usize = 300;
    const BETWEEN_KEYS: Duration = Duration::from_millis(25);
    const WATCH: Duration = Duration::from_secs(10);

    trait Settle {
        /// Waits until nothing has arrived for `time`.
        fn settle(&mut self, time: Duration) -> &mut Self;
    }

    impl Settle for Terminal {
        fn settle(&mut self, time: Duration) -> &mut Self {
            self.until("a quiet line", |terminal| terminal.read(time) == 0)
        }
    }

    /// The explorer on a fast line, once its first design is solved.
    fn open(scenario: &str, home: &Path, size: Size) -> Terminal {
        let mut terminal = Terminal::start(command(PROGRAM, &[scenario], home), size);
        terminal.answers = true;
        terminal
            .shows("● solved")
            .settle(Duration::from_millis(300));
        terminal
    }

    pub fn all(out: &mut impl Write) -> io::Result<()> {
        writeln!(
            out,
            "what-if layer, new-york-green: {}",
            what_if("new-york-green")?
        )?;
        for size in SIZES {
            writeln!(out, "{} by {}", size.0, size.1)?;
            for scenario in ["chicago-weekday", "new-york", "new-york-green"] {
                writeln!(
                    out,
                    "  first frame, {scenario}: {}",
                    first_frame(scenario, size)?
                )?;
            }
            writeln!(
                out,
                "  a key after holding m, at 20 KB a second: {}",
                slow_line("chicago-weekday", size)?
            )?;
            for scenario in ["grid-6x6", "chicago-weekday", "new-york"] {
                let home = tempfile::tempdir()?;
                let mut terminal = open(scenario, home.path(), size);
                writeln!(
                    out,
                    "  cursor move, {scenario}: {}",
                    cursor_moves(&mut terminal)
                )?;
                if scenario != "grid-6x6" {
                    writeln!(out, "  idle, {scenario}: {}", idle(&mut terminal))?;
                }
                writeln!(out, "  search, {scenario}: {}", traffic(&mut terminal))?;
                if scenario != "grid-6x6" {
                    writeln!(
                        out,
                        "  key to frame in that search: {}",
                        key_to_frame(&mut terminal)
                    )?;
                }
            }
        }
        Ok(())
    }

    /// From starting the process to the last line of its first frame.
    fn first_frame(scenario: &str, size: Size) -> io::Result<String> {
        let home = tempfile::tempdir()?;
        let start = |_| {
            let began = Instant::now();
            let mut terminal = Terminal::start(command(PROGRAM, &[scenario], home.path()), size);
            terminal.shows("q quit");
            began.elapsed()
        };
        Ok(spread((0..STARTS).map(start).collect()))
    }

    /// From the key that shows the layer until every edit has a figure.
    fn what_if(scenario: &str) -> io::Result<String> {
        let home = tempfile::tempdir()?;
        let mut terminal = open(scenario, home.path(), SIZES[1]);
        let began = Instant::now();
        terminal.press("M").until("a full layer", |it| {
            it.text().contains("~ estimate;") || it.text().contains("welfare, $/h")
        });
        Ok(format!("full after {:.1?}", began.elapsed()))
    }

    /// Holds `m` for 4 s and then asks for the help, on a line that delivers 20 KB a second.
    fn slow_line(scenario: &str, size: Size) -> io::Result<String> {
        let home = tempfile::tempdir()?;
        let mut terminal = open(scenario, home.path(), size);
        terminal.answers = false;
        let (began, sent) = (Instant::now(), terminal.bytes.len());
        let mut delivered = began;
        let mut carry = |terminal: &mut Terminal| {
            let bytes = terminal.read(Duration::from_millis(1));
            delivered =
                delivered.max(Instant::now()) + Duration::from_secs_f64(bytes as f64 / 20e3);
        };
        for press in 1..=120 {
            terminal.press("m");
            while began.elapsed() < press * Duration::from_millis(33) {
                carry(&mut terminal);
            }
        }
        let (pressed, held) = (Instant::now(), terminal.bytes.len() - sent);
        terminal.press("?");
        while !terminal.text().contains("Esc close") {
            carry(&mut terminal);
        }
        Ok(format!(
            "shown after {:.0?}; {held} bytes while held",
            delivered - pressed
        ))
    }

    /// A walk over the map, and then down the table across its page turns.
    fn cursor_moves(terminal: &mut Terminal) -> String {
        let cost = |key: char| {
            let sent = terminal.bytes.len();
            terminal
                .press(&key.to_string())
                .settle(BETWEEN_KEYS)
                .bytes
                .len()
                - sent
        };
        let keys = format!(
            "{}\t{}\t",
            "kkhhjjjllk".repeat(4),
            "j".repeat(20) + &"k".repeat(40)
        );
        let costs: Vec<_> = keys.chars().zip(keys.chars().map(cost)).collect();
        let mut costs: Vec<_> = (costs
            .iter()
            .filter(|&&(key, bytes)| key != '\t' && bytes > 0))
        .map(|&(_, bytes)| bytes)
        .collect();
        costs.sort_unstable();
        format!(
            "median {} bytes, largest {}",
            costs[costs.len() / 2],
            costs[costs.len() - 1]
        )
    }

    fn idle(terminal: &mut Terminal) -> String {
        let sent = terminal.settle(Duration::from_millis(500)).bytes.len();
        #[cfg(target_os = "linux")]
        let switches = crate::terminal::context_switches(terminal.pid());
        terminal.read(WATCH);
        let report = format!("{} bytes in {WATCH:?}", terminal.bytes.len() - sent);
        #[cfg(target_os = "linux")]
        let report = {
            let woken = crate::terminal::context_switches(terminal.pid()) - switches;
            format!("{report}, {woken} context switches")
        };
        report
    }

    /// Runs the greedy in the Search view. A frame is bytes that come after a silence.
    fn traffic(terminal: &mut Terminal) -> String {
        terminal.press("r").shows("running").shows("q quit");
        let (began, mut last) = (Instant::now(), Instant::now());
        let mut seconds = vec![(0, 0); WATCH.as_secs() as usize];
        while began.elapsed() < WATCH {
            let bytes = terminal.read(BETWEEN_KEYS);
            let second = seconds.get_mut(began.elapsed().as_secs() as usize);
            if let Some((frames, sent)) = second.filter(|_| bytes > 0) {
                *frames += usize::from(last.elapsed() > BETWEEN_KEYS);
                (*sent, last) = (*sent + bytes, Instant::now());
            }
        }
        let frames = seconds.iter().map(|second| second.0).max().unwrap_or(0);
        let bytes = seconds.iter().map(|second| second.1).max().unwrap_or(0);
        format!("at most {frames} frames and {bytes} bytes in a second")
    }

    /// Moves, changes of layer and changes of view, each until the foot of its frame has arrived.
    fn key_to_frame(terminal: &mut Terminal) -> String {
        let foot = |terminal: &Terminal| {
            let (rows, columns) = terminal.screen().size();
            let (message, last) = (rows.get() - 2, columns.get());
            terminal
                .screen()
                .contents_between(message, 0, message, last)
        };
        let mut time = |key: char| {
            let before = foot(terminal);
            let began = Instant::now();
            terminal
                .press(&key.to_string())
                .until("a frame", |it| foot(it) != before);
            let took = began.elapsed();
            terminal.settle(BETWEEN_KEYS);
            took
        };
        let times = "1hmlM2".chars().cycle().take(KEYS).map(&mut time).collect();
        match terminal.text().contains("running") {
            true => spread(times),
            false => format!("{}, but the search ended meanwhile", spread(times)),
        }
    }

    fn spread(mut times: Vec<Duration>) -> String {
        times.sort_unstable();
        let at = |share: f64| times[(share * (times.len() - 1) as f64).round() as usize];
        format!(
            "median {:.1?}, 99% {:.1?}, longest {:.1?}",
            at(0.5),
            at(0.99),
            at(1.0)
        )
    }
}
