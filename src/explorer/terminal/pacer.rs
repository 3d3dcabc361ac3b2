//! Holds frames back until the line can carry them, so that output never piles up.
//!
//! A write says nothing of the line: the pty, sshd and the network swallow megabytes first. So the
//! pacer keeps its own account of a slow line. When that would delay a key's frame, the terminal
//! is asked for its status. Its answer proves that all before it has arrived, which frees a fast
//! line from the account.

use std::time::{Duration, Instant};

/// A little under the 20 KB a second of the slowest line that is promised.
const BYTES_PER_SECOND: f64 = 18_000.0;
/// A key's frame waits until the line is clear, or another like the last would be through in this.
const MOST_BACKLOG: Duration = Duration::from_millis(450);
/// A little under ten frames of progress a second, so that no second holds an eleventh.
const SHORTEST_GAP: Duration = Duration::from_millis(110);
/// How long leaving waits for a terminal that has answered before.
const PATIENCE: Duration = Duration::from_secs(5);
/// How long leaving waits for a terminal that may never answer.
const PATIENCE_AT_FIRST: Duration = Duration::from_secs(1);

pub struct Pacer {
    /// When a slow line will have delivered all that was sent.
    clear_at: Instant,
    /// The line's time for the last frame.
    last_frame: Duration,
    next_progress: Instant,
    question: Option<Question>,
    has_answered: bool,
}

struct Question {
    asked_at: Instant,
    /// The line's time for what was sent after it.
    sent_since: Duration,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            clear_at: now,
            last_frame: Duration::ZERO,
            next_progress: now,
            question: None,
            has_answered: false,
        }
    }

    /// How long a frame that a key asked for has still to wait.
    pub fn wait_for_key(&self, now: Instant) -> Duration {
        (self.clear_at.saturating_duration_since(now))
            .saturating_sub(MOST_BACKLOG.saturating_sub(self.last_frame))
    }

    /// How long a frame that shows only progress has still to wait. It leaves the line to keys.
    pub fn wait_for_progress(&self, now: Instant) -> Duration {
        (self.clear_at.max(self.next_progress)).saturating_duration_since(now)
    }

    /// How long an answer may still take. If the program left sooner, the shell would get it.
    pub fn wait_for_answer(&self, now: Instant) -> Duration {
        let patience = if self.has_answered {
            PATIENCE
        } else {
            PATIENCE_AT_FIRST
        };
        let until = (self.question.as_ref()).map_or(now, |question| question.asked_at + patience);
        until.saturating_duration_since(now)
    }

    pub fn sent(&mut self, bytes: usize, now: Instant) {
        let on_the_line = Duration::from_secs_f64(bytes as f64 / BYTES_PER_SECOND);
        self.clear_at = self.clear_at.max(now) + on_the_line;
        self.last_frame = on_the_line;
        self.next_progress = now + SHORTEST_GAP.max(on_the_line);
        if let Some(question) = &mut self.question {
            question.sent_since += on_the_line;
        }
    }

    /// Whether to ask the terminal now. One that never answers is asked only once.
    pub fn ask(&mut self, now: Instant) -> bool {
        let is_free = self.question.is_none();
        self.question.get_or_insert(Question {
            asked_at: now,
            sent_since: Duration::ZERO,
        });
        is_free
    }

    pub fn answered(&mut self, now: Instant) {
        if let Some(question) = self.question.take() {
            self.clear_at = self.clear_at.min(now + question.sent_since);
            self.has_answered = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TICK: Duration = Duration::from_millis(1);

    /// The longest time from a key to the end of its frame, with the key held down for 20 seconds
    /// on a line with endless buffers.
    fn longest_lag(frame: usize, bytes_per_second: f64, answers: bool) -> Duration {
        let start = Instant::now();
        let (mut pacer, mut line_clear) = (Pacer::new(start), start);
        let (mut pressed, mut answer_at, mut longest) = (None, None, Duration::ZERO);
        for tick in 0..20_000 {
            let now = start + tick * TICK;
            if answer_at.take_if(|at| *at <= now).is_some() {
                pacer.answered(now);
            }
            if tick % 33 == 0 {
                pressed.get_or_insert(now);
            }
            let Some(key) = pressed else { continue };
            if pacer.wait_for_key(now).is_zero() {
                pacer.sent(frame, now);
                let on_the_line = Duration::from_secs_f64(frame as f64 / bytes_per_second);
                line_clear = line_clear.max(now) + on_the_line;
                longest = longest.max(line_clear - key);
                pressed = None;
            } else if pacer.ask(now) && answers {
                answer_at = Some(line_clear.max(now));
            }
        }
        longest
    }

    #[test]
    fn on_a_slow_line_a_key_shows_within_a_second() {
        for (frame, answers) in [300, 4_000, 9_000]
            .into_iter()
            .flat_map(|it| [(it, false), (it, true)])
        {
            let lag = longest_lag(frame, 20_000.0, answers);
            assert!(lag < Duration::from_secs(1), "{frame}, {answers}: {lag:?}");
        }
    }

    #[test]
    fn a_fast_line_is_not_held_back_if_its_terminal_answers() {
        assert!(longest_lag(9_000, 1e8, true) < 5 * TICK);
        assert!(longest_lag(9_000, 1e8, false) > 100 * TICK);
    }

    /// The frames of progress sent in ten seconds if each goes as soon as it may.
    fn frames_in_ten_seconds(bytes: usize) -> usize {
        let start = Instant::now();
        let (mut pacer, mut now, mut frames) = (Pacer::new(start), start, 0);
        while now < start + Duration::from_secs(10) {
            pacer.sent(bytes, now);
            frames += 1;
            now += pacer.wait_for_progress(now);
        }
        frames
    }

    #[test]
    fn progress_takes_at_most_ten_frames_and_twenty_kilobytes_a_second() {
        assert!((80..=100).contains(&frames_in_ten_seconds(50)));
        for bytes in [2_000, 9_000, 30_000] {
            let sent = frames_in_ten_seconds(bytes) * bytes;
            assert!((100_000..=200_000).contains(&sent), "{bytes}: {sent}");
        }
    }
}
