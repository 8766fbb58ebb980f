//! A user's crate on disk, and the runs of cargo on it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env::consts::EXE_SUFFIX, time::Instant};

use super::users::User;
use crate::Result;

pub struct Scratch<'a> {
    user: &'a User,
    root: PathBuf,
}

impl<'a> Scratch<'a> {
    /// Writes the crate and fetches its dependencies, so that no timed build needs the network.
    pub fn create(user: &'a User, root: PathBuf) -> Result<Self> {
        let scratch = Self { user, root };
        let package = "[package]\nname = \"user\"\nedition = \"2024\"\n\n[workspace]\n";
        // Cargo builds a dependency from a path incrementally, which is slower the first time.
        // The peers come from the registry, where it does not; nor does it for a git URL.
        let profile = "[profile.dev.package.\"*\"]\nincremental = false\n";
        let manifest = format!("{package}{profile}\n[dependencies]\n{}\n", user.dependencies);
        scratch.write("Cargo.toml", &manifest)?;
        // The same versions as in the other sections.
        scratch.write("Cargo.lock", include_str!("../../../../Cargo.lock"))?;
        scratch.write("sample", &user.sample)?;
        for (path, text) in &user.files {
            scratch.write(path, text)?;
        }
        scratch.cargo(&["fetch"], &scratch.target())?;
        Ok(scratch)
    }

    /// The seconds of a debug build from nothing, dependencies included.
    pub fn clean_build(&self) -> Result<f64> {
        self.cargo(&["clean"], &self.target())?;
        self.cargo(&["build", "--offline"], &self.target())
    }

    /// The seconds of a debug build after an edit, which differs for each `count`.
    pub fn rebuild(&self, count: usize) -> Result<f64> {
        self.write(self.user.edit.file, &self.user.edited(count)?)?;
        self.cargo(&["build", "--offline"], &self.target())
    }

    /// The bytes of the release binary, which must accept the user's sample.
    pub fn release_size(&self, target: &Path) -> Result<u64> {
        // Cargo cannot tell apart users that share a target folder, a name and their dependencies.
        self.cargo(&["clean", "--release", "--package", "user"], target)?;
        self.cargo(&["build", "--offline", "--release"], target)?;
        let binary = target.join(format!("release/user{EXE_SUFFIX}"));
        let sample = File::open(self.root.join("sample"))?;
        let output = Command::new(&binary).stdin(sample).output()?;
        if output.stdout.trim_ascii() != b"true" {
            return Err(format!("the user of {} rejects its sample", self.user.name).into());
        }
        Ok(fs::metadata(binary)?.len())
    }

    fn target(&self) -> PathBuf {
        self.root.join("target")
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        Ok(fs::write(path, text)?)
    }

    /// Returns the seconds that the command took.
    fn cargo(&self, arguments: &[&str], target: &Path) -> Result<f64> {
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", target)
            // A compiler cache would make a clean build anything but clean.
            .env("RUSTC_WRAPPER", "")
            .output()?;
        if !output.status.success() {
            let (name, log) = (self.user.name, String::from_utf8_lossy(&output.stderr));
            return Err(
                format!("cargo {} fails for the user of {name}:\n{log}", arguments[0]).into()
            );
        }
        Ok(start.elapsed().as_secs_f64())
    }
}
