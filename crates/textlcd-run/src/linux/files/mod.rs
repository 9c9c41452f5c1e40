//! Which names lead to the emulated devices, and the little of sysfs that libraries check them by.

mod listing;
mod node;
mod status;

use std::{
    fs, io,
    os::unix::fs::symlink,
    path::{Component, Path, PathBuf},
};

pub use listing::Listings;
pub use node::{Family, Node};
pub use status::Status;
use tempfile::TempDir;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Place {
    Device(Node),
    /// A file of the emulated sysfs, by where it really is. It may not exist.
    Tree(PathBuf),
    /// A name that is left to the kernel, with its links followed.
    Real(PathBuf),
}

pub struct Files {
    families: Vec<Family>,
    tree: TempDir,
    /// The folders that the tree stands in for.
    roots: Vec<&'static Path>,
}

impl Files {
    pub fn new(families: Vec<Family>) -> io::Result<Self> {
        let mut files = Self {
            families,
            tree: tempfile::tempdir()?,
            roots: Vec::new(),
        };
        for family in files.families.clone() {
            match family {
                Family::I2c => files.plant("/sys/class/i2c-dev", &[("i2c-1/name", "textlcd\n")])?,
                Family::Spi => {
                    files.plant("/sys/module/spidev", &[("parameters/bufsiz", "4096\n")])?
                }
                Family::Gpio => {
                    files.plant("/sys/bus/gpio", &[("devices/gpiochip0/dev", "120:0\n")])?;
                    files.plant("/sys/dev/char/120:0", &[("dev", "120:0\n")])?;
                    symlink(
                        "/sys/bus/gpio",
                        files.in_tree("/sys/dev/char/120:0/subsystem".as_ref()),
                    )?;
                }
            }
        }
        Ok(files)
    }

    fn plant(&mut self, root: &'static str, files: &[(&str, &str)]) -> io::Result<()> {
        self.roots.push(root.as_ref());
        files.iter().try_for_each(|(name, text)| {
            let path = self.in_tree(root.as_ref()).join(name);
            fs::create_dir_all(path.parent().unwrap_or(&path))?;
            fs::write(path, text)
        })
    }

    /// The names that a listing of `/dev` shows.
    pub fn listed(&self) -> impl Iterator<Item = &'static str> {
        self.families
            .iter()
            .flat_map(|family| family.usual_names())
            .copied()
    }

    /// Follows an absolute path as the kernel would, so that no link leads round the emulation.
    pub fn find(&self, path: &Path, follows_last_link: bool) -> Place {
        let path = self.out_of_tree(path);
        let mut rest = Vec::from_iter(
            path.components()
                .rev()
                .map(|part| part.as_os_str().to_owned()),
        );
        let (mut here, mut links) = (PathBuf::new(), 0);
        while let Some(part) = rest.pop() {
            match Path::new(&part).components().next() {
                Some(Component::ParentDir) => _ = here.pop(),
                Some(Component::CurDir) => {}
                _ => here.push(part),
            }
            // The links there would be ours, and not the program's.
            if here.starts_with("/proc") {
                return Place::Real(here);
            }
            let target = match self.place(&here) {
                _ if links == MOST_LINKS || rest.is_empty() && !follows_last_link => continue,
                Place::Device(_) => continue,
                Place::Tree(path) | Place::Real(path) => fs::read_link(path),
            };
            if let Ok(target) = target {
                rest.extend(
                    target
                        .components()
                        .rev()
                        .map(|part| part.as_os_str().to_owned()),
                );
                here.pop();
                links += 1;
            }
        }
        self.place(&here)
    }

    fn place(&self, path: &Path) -> Place {
        let name = path.strip_prefix("/dev").ok().and_then(Path::to_str);
        let node = name
            .and_then(Node::named)
            .filter(|node| self.families.contains(&node.family));
        // A container may have no sysfs to lead to the tree.
        let is_in_tree =
            |root: &&Path| path.starts_with(root) || root.starts_with(path) && !path.exists();
        match node {
            Some(node) if node.exists() => Place::Device(node),
            // Other GPIO chips are hidden, or a line's name could be found on a real one.
            Some(_) => Place::Tree(self.in_tree(path)),
            None if path.starts_with("/sys") && self.roots.iter().any(is_in_tree) => {
                Place::Tree(self.in_tree(path))
            }
            None => Place::Real(path.into()),
        }
    }

    fn in_tree(&self, path: &Path) -> PathBuf {
        self.tree
            .path()
            .join(path.strip_prefix("/").unwrap_or(path))
    }

    /// A folder of the tree that the program has open is known to the kernel by its real name.
    fn out_of_tree(&self, path: &Path) -> PathBuf {
        Path::new("/").join(path.strip_prefix(self.tree.path()).unwrap_or(path))
    }
}
