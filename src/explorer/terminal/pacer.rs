//! Spaces out the frames that no key asked for, so that a slow line keeps up with a search.

use std::time::{Duration, Instant};

/// A little under ten frames a second, so that no second holds an eleventh.
const SHORTEST_GAP: Duration = Duration::from_millis(110);
const BYTES_PER_SECOND: f64 = 16_000.0;
/// Frames that keys asked for hold progress back by no more than this.
const LONGEST_GAP: Duration = Duration::from_secs(3);

pub struct Pacer {
    next: Instant,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self { next: now }
    }

    /// How long a frame that shows only progress has still to wait.
    pub fn wait(&self, now: Instant) -> Duration {
        self.next.saturating_duration_since(now)
    }

    pub fn sent(&mut self, bytes: usize, now: Instant) {
        let on_the_line = Duration::from_secs_f64(bytes as f64 / BYTES_PER_SECOND);
        let gap = on_the_line.clamp(SHORTEST_GAP, LONGEST_GAP);
        self.next = self.next.max(now + gap);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frames sent in ten seconds if each goes as soon as it may.
    fn frames_in_ten_seconds(bytes: usize) -> usize {
        let start = Instant::now();
        let (mut pacer, mut now, mut frames) = (Pacer::new(start), start, 0);
        while now < start + Duration::from_secs(10) {
            pacer.sent(bytes, now);
            frames += 1;
            now += pacer.wait(now);
        }
        frames
    }

    #[test]
    fn small_frames_come_at_most_ten_a_second() {
        assert!((80..=100).contains(&frames_in_ten_seconds(50)));
    }

    #[test]
    fn large_frames_stay_under_twenty_kilobytes_a_second() {
        for bytes in [2_000, 9_000, 30_000] {
            let sent = frames_in_ten_seconds(bytes) * bytes;
            assert!((100_000..=200_000).contains(&sent), "{bytes}: {sent}");
        }
    }
}
