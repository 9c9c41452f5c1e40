//! The module that a user asked for, which every front end completes in the same way.

use std::str::FromStr;

use textlcd_spec::{
    Controller, Geometry, Module, ParseGeometryError, Port, Rom, Supply,
    part::{PartNumber, size_in_name},
};

/// What a user may call a module.
#[derive(Clone, Debug)]
pub enum ModuleName {
    Size(Geometry),
    Part(Box<PartNumber>),
}

impl FromStr for ModuleName {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let error = match (name.parse::<Geometry>(), name.parse::<PartNumber>()) {
            (Ok(geometry), _) => return Ok(Self::Size(geometry)),
            (_, Ok(part)) => return Ok(Self::Part(part.into())),
            (Err(error @ ParseGeometryError::NoSuchGlass), _) => error.to_string(),
            (_, Err(error)) => error.to_string(),
        };
        size_in_name(name).map(Self::Size).ok_or(error)
    }
}

/// What the user has said of the module. The bus decides the rest.
#[derive(Clone, Debug, Default)]
pub struct ModuleChoice {
    pub name: Option<ModuleName>,
    /// For a bare size. A part has its own.
    pub controller: Option<Controller>,
    pub supply: Option<Supply>,
    pub rom: Option<Rom>,
}

impl ModuleChoice {
    fn part(&self) -> Option<&PartNumber> {
        match &self.name {
            Some(ModuleName::Part(part)) => Some(part),
            _ => None,
        }
    }

    pub fn geometry(&self) -> Geometry {
        match &self.name {
            Some(ModuleName::Size(geometry)) => *geometry,
            Some(ModuleName::Part(part)) => part.module().geometry(),
            None => Geometry::SIZE_16X2,
        }
    }

    pub fn names_controller(&self) -> bool {
        self.controller.is_some() || self.part().is_some()
    }

    pub fn names_supply(&self) -> bool {
        self.supply.is_some() || self.part().is_some_and(PartNumber::has_one_supply)
    }

    /// The port that a part has, or that is usual for a controller. A bare size can have any.
    pub fn port(&self) -> Option<Port> {
        let of_controller = || Some(generic(self.geometry(), self.controller?));
        let module = self.part().map(PartNumber::module).or_else(of_controller);
        module.map(Module::port)
    }

    /// The module on a bus where `likeliest` is to be expected. What the user has named stands,
    /// even if it lacks that bus's port.
    pub fn instead_of(&self, likeliest: Module) -> Module {
        let port = likeliest.port();
        let (module, has_port) = match (self.part(), self.controller) {
            (Some(part), _) => (part.module(), part.has_port(port)),
            (None, Some(chip)) => (generic(self.geometry(), chip), chip.has_port(port)),
            (None, None) => (likeliest, true),
        };
        let module = if has_port {
            module.with_port(port)
        } else {
            module
        };
        let module = module.with_supply(self.supply.unwrap_or(module.supply()));
        module.with_rom(self.rom.unwrap_or(module.rom()))
    }
}

/// A module of a size with a controller and its ROM, on the port and the supply that are usual for it.
pub fn generic(geometry: Geometry, controller: Controller) -> Module {
    let module =
        (Module::generic(geometry).with_controller(controller)).with_rom(controller.usual_rom());
    match controller {
        Controller::St7032 => module.with_port(Port::I2c).with_supply(Supply::V3_3),
        _ => module,
    }
}

/// The module to expect on a port. At 0x3E that is an AiP31068, whose pace suits the others too.
pub fn likeliest(geometry: Geometry, port: Port, address: Option<u8>) -> Module {
    let controller = match (port, address) {
        (Port::I2c, Some(Port::FIXED_I2C_ADDRESS)) => Controller::Aip31068,
        (Port::I2c | Port::Spi, _) => Controller::Rw1063,
        _ => Controller::Hd44780U,
    };
    generic(geometry, controller).with_port(port)
}
