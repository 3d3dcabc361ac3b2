//! A TNTP trips file: `Origin 1`, then `destination : trips;` pairs.

use std::io::{Cursor, Read};
use std::path::Path;

use super::lines::{File, Line};
use crate::formats::container::{Content, Kind};
use crate::formats::table::{check_trips, is_missing, trips_in_content};
use crate::formats::warning;
use crate::formats::{IdIndex, InputError, Result, decode, normal_id, significant};
use crate::import::network::collect::{Collected, Collector};
use crate::import::network::raw::Network;

const BYTES_SNIFFED: u64 = 16 * 1024;

/// Also takes any table of trips that a scenario could name.
pub fn read(path: &Path, matrix: Option<&str>, network: &mut Network) -> Result<Collected> {
    let all = || network.nodes.iter().map(|node| node.id.as_str());
    let ids = IdIndex::new(all());
    let mut trips = Collector::new(path, &network.source.file, |id| ids.find(id));
    let mut content = Content::open(path, matrix)?;
    let notes = if content.kind == Kind::Text && is_tntp(&mut content)? {
        read_tntp(&File::of(content.input)?, &mut trips)?
    } else {
        let centroids = network.nodes.iter().filter(|node| !node.through);
        let mut zones: Vec<_> = centroids.map(|node| node.id.as_str()).collect();
        if zones.is_empty() {
            zones.extend(all());
        }
        trips_in_content(content, &zones, &mut |origin, destination, count| {
            trips.add(origin, destination, count)
        })?
    };
    network.notes.extend(notes);
    trips.finish(&mut network.notes)
}

fn is_tntp(Content { input, .. }: &mut Content) -> Result<bool> {
    let mut start = Vec::new();
    (input
        .reader
        .by_ref()
        .take(BYTES_SNIFFED)
        .read_to_end(&mut start))
    .map_err(|cause| InputError::unreadable(&input.name, &cause))?;
    let text = decode(&start);
    let rest = std::mem::replace(&mut input.reader, Box::new(std::io::empty()));
    input.reader = Box::new(Cursor::new(start).chain(rest));
    let is_marked =
        |line: &str| line.trim_start().starts_with('<') || origin_of(line.trim()).is_some();
    Ok(!text.contains('\0') && text.lines().any(is_marked))
}

/// Splits `Origin 7 ...` into the origin and the rest of the line.
fn origin_of(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = text.split_at_checked("origin".len())?;
    let rest = word
        .eq_ignore_ascii_case("origin")
        .then(|| rest.trim_start())?;
    let split = rest.split_once(|c: char| c.is_whitespace() || c == ';');
    (rest.starts_with(|c: char| c.is_ascii_digit())).then(|| split.unwrap_or((rest, "")))
}

pub fn starts_an_origin(line: Line) -> bool {
    origin_of(line.text).is_some()
}

fn read_tntp(file: &File, trips: &mut Collector) -> Result<Vec<String>> {
    let mut origin = None;
    let mut total = 0.0;
    let is_title =
        |line: &Line| line.text.starts_with(char::is_alphabetic) && !starts_an_origin(*line);
    for line in file.data().skip_while(is_title) {
        let (named, pairs) =
            origin_of(line.text).map_or((None, line.text), |(id, rest)| (Some(id), rest));
        origin = named.or(origin);
        let origin = origin.ok_or_else(|| {
            line.error("no `Origin N` line comes before this one; is this the trips file?")
        })?;
        for pair in pairs
            .split(';')
            .map(str::trim)
            .filter(|pair| !pair.is_empty())
        {
            let (destination, text) = (pair
                .split_once(':')
                .filter(|(_, text)| !text.contains(':')))
            .ok_or_else(|| line.wrong("an entry", pair, "write each as `destination : trips;`"))?;
            let (destination, text) = (destination.trim(), text.trim());
            let is_own_blank = normal_id(origin) == normal_id(destination) && is_missing(text);
            let count = (line
                .signed("", if is_own_blank { "0" } else { text })
                .ok()
                .and_then(|count| check_trips(count).ok()))
            .ok_or_else(|| {
                let name = format!("the figure for zone {origin} to zone {destination}");
                line.wrong(&name, text, "it must be a number of trips, zero or more")
            })?;
            total += count;
            trips
                .add(origin, destination, count)
                .map_err(|problem| line.error(problem))?;
        }
    }
    let is_off = |&stated: &f64| (stated - total).abs() > (1e-4 * stated).max(0.5);
    let doubt = file.figure("TOTAL OD FLOW")?.filter(is_off).map(|stated| {
        let (name, total) = (&file.name, significant(total, 9));
        let problem = format!("<TOTAL OD FLOW> is {stated} but the trips add up to {total}");
        format!("{name}: {}", warning(problem, "is the file whole?"))
    });
    Ok(doubt.into_iter().collect())
}
