//! What stands for the kernel's devices on systems other than Linux.

use std::path::Path;

use anyhow::{Result, bail};
use textlcd::detect::Identity;
use textlcd_spec::{LightChip, Module};

use super::{description::Description, presence::Presence};
use crate::device::bus_user::BusUser;

#[derive(Debug)]
pub enum Device {}

#[derive(Debug)]
pub enum Guard {}

impl Device {
    pub fn locate(description: &Description, _: Module) -> Result<Self> {
        refuse(&description.path)
    }

    pub fn address(&self) -> Option<u8> {
        match *self {}
    }

    pub fn with_its_light(&self, _: Module) -> Result<Module> {
        match *self {}
    }

    pub fn identity(&self) -> String {
        match *self {}
    }

    pub fn lock(&self) -> Result<Guard> {
        match *self {}
    }

    pub fn connect<U: BusUser>(&self, _: U) -> Result<U::Output> {
        match *self {}
    }
}

pub fn survey(bus: &Path, _: Option<u8>) -> Result<Vec<(u8, Presence)>> {
    refuse(bus)
}

pub fn has_light(bus: &Path, _: LightChip) -> Result<bool> {
    refuse(bus)
}

pub fn identify(bus: &Path, _: u8) -> Result<Identity> {
    refuse(bus)
}

fn refuse<T>(path: &Path) -> Result<T> {
    bail!(
        "{}: real devices need Linux, and this is {}\nThe emulator works everywhere: use `--device sim`.",
        path.display(),
        std::env::consts::OS
    )
}
