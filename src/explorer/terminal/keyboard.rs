//! Reads the terminal on a thread of its own, because after a hang-up the read may never return.

use std::sync::mpsc::Sender;
use std::{io, thread};

use crossterm::event::Event;

use super::{HANG_UP, Occurrence};

pub fn watch_keyboard<T: From<Occurrence> + Send + 'static>(sender: &Sender<T>) -> io::Result<()> {
    let sender = sender.clone();
    thread::Builder::new()
        .name("keyboard".into())
        .spawn(move || {
            while let Ok(event) = crossterm::event::read() {
                let occurrence = match event {
                    // There the signal itself is watched.
                    Event::Resize(..) if cfg!(unix) => continue,
                    Event::Resize(..) => Occurrence::Resized,
                    _ => Occurrence::Input(event),
                };
                if sender.send(occurrence.into()).is_err() {
                    return;
                }
            }
            let _ = sender.send(Occurrence::Ended(HANG_UP).into());
        })
        .map(drop)
}
