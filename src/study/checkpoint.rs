//! The finished parts of a long run, kept beside its output so that it can resume.
//!
//! Each part has a file of its own, so shards share the folder without locks. The file is named
//! after the program and everything else that its result depends on, so that no other build,
//! scenario or flag ever takes it for its own, or overwrites it.

use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Error;
use crate::formats::write_atomically;
use crate::scenario::{City, Demand, Scenario};

const FORMAT: u64 = 2;

/// What the files of every format hold.
#[derive(Serialize, Deserialize)]
struct Heading {
    format: u64,
    /// Says which part this is.
    values: String,
}

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    #[serde(flatten)]
    heading: Heading,
    /// For whoever opens the file.
    version: String,
    result: T,
}

/// What the folder holds for a part.
pub enum Stored<T> {
    Nothing,
    Damaged(PathBuf),
    Done(T),
}

pub struct Checkpoint {
    pub folder: PathBuf,
    /// How the names of this build's files start.
    build: String,
    /// One for each part.
    files: Vec<PathBuf>,
}

impl Checkpoint {
    pub fn beside(out: &Path, parts: impl Iterator<Item = Fingerprint>) -> Result<Self, Error> {
        let folder = out.with_added_extension("progress");
        fs::create_dir_all(&folder)
            .map_err(|cause| Error::io(format!("make the folder {}", folder.display()), cause))?;
        let build = this_build().map_err(|cause| {
            Error::io(
                "read the program's own file, by which a run's progress is named",
                cause,
            )
        })?;
        let build = format!("{build:016x}-");
        let file = |part: Fingerprint| folder.join(format!("{build}{:016x}.json", part.0.finish()));
        Ok(Self {
            files: parts.map(file).collect(),
            folder,
            build,
        })
    }

    pub fn load<T: DeserializeOwned>(&self, part: usize) -> Result<Stored<T>, Error> {
        let path = &self.files[part];
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Stored::Nothing),
            read => read.map_err(|cause| Error::io(format!("read {}", path.display()), cause))?,
        };
        if let Ok(Heading { format, .. }) = serde_json::from_slice(&bytes)
            && format > FORMAT
        {
            let problem = format!(
                "format {format} is later than this taxiscope reads ({FORMAT}); upgrade taxiscope"
            );
            return Err(Error::bad_input(problem).at(path.display()));
        }
        Ok(match serde_json::from_slice::<Saved<T>>(&bytes) {
            Ok(saved) => Stored::Done(saved.result),
            Err(_) => Stored::Damaged(path.clone()),
        })
    }

    pub fn save(&self, part: usize, values: String, result: &impl Serialize) -> Result<(), Error> {
        let saved = Saved {
            heading: Heading {
                format: FORMAT,
                values,
            },
            version: env!("CARGO_PKG_VERSION").to_owned(),
            result,
        };
        let path = &self.files[part];
        let bytes = serde_json::to_vec_pretty(&saved).map_err(io::Error::from);
        (bytes.and_then(|bytes| write_atomically(path, &bytes)))
            .map_err(|cause| Error::io(format!("write {}", path.display()), cause))
    }

    /// The values of the parts that other builds have finished here.
    pub fn done_by_other_builds(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let theirs = entries.filter(|entry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            name.ends_with(".json") && !name.starts_with(&self.build)
        });
        let heading =
            |entry: fs::DirEntry| serde_json::from_slice(&fs::read(entry.path()).ok()?).ok();
        theirs
            .filter_map(heading)
            .map(|heading: Heading| heading.values)
            .collect()
    }
}

/// A hash of the running program: a version number does not tell two builds apart.
fn this_build() -> io::Result<u64> {
    let mut program = fs::File::open(env::current_exe()?)?;
    let (mut hasher, mut block) = (DefaultHasher::new(), vec![0; 1 << 16]);
    loop {
        match program.read(&mut block)? {
            0 => return Ok(hasher.finish()),
            length => hasher.write(&block[..length]),
        }
    }
}

/// A hash of what a result depends on. It is taken of `Debug` text, so that no field can be
/// forgotten; that text need only be the same within one build.
#[derive(Clone, Default)]
pub struct Fingerprint(DefaultHasher);

impl Fingerprint {
    /// Leaves out the text for people, and the named designs.
    pub fn of_scenario(scenario: &Scenario) -> Self {
        let Scenario { city, periods, .. } = scenario;
        let mut fingerprint = Self::default().and(&(city.zones(), city.links()));
        // The tables are hashed apart: a city's look-ups have no fixed order, and trips are many.
        for period in periods.iter() {
            for trips in period.demand().pairs() {
                fingerprint.0.write_usize(trips.origin.index());
                fingerprint.0.write_usize(trips.destination.index());
                fingerprint.0.write_u64(trips.per_hour.to_bits());
            }
        }
        let no_trips = || Demand::new(0, Vec::new());
        fingerprint
            .and(&Scenario {
                about: String::new(),
                credit: String::new(),
                designs: Vec::new(),
                options: Vec::new(),
                city: City::new(Vec::new(), Vec::new(), &no_trips()).into(),
                periods: crate::scenario::Periods::steady(no_trips()),
                ..scenario.clone()
            })
            .and(&Vec::from_iter(periods.iter().map(|period| {
                (
                    &period.name,
                    period.hours(),
                    &period.on_duty,
                    &period.constants,
                    &period.observed_pickups,
                )
            })))
    }

    #[must_use]
    pub fn and(mut self, value: &impl Debug) -> Self {
        // Hashing cannot fail.
        let _ = writeln!(self, "{value:?}");
        self
    }
}

impl Write for Fingerprint {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write(text.as_bytes());
        Ok(())
    }
}
