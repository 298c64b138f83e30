//! The catalogs, profiles and studies that are compiled in. Each is named by its file's stem.

/// What a built-in file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Catalog,
    Temperature,
    Route,
    Study,
}

/// A built-in YAML file.
#[derive(Debug, Clone, Copy)]
pub struct Builtin {
    pub kind: Kind,
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! files {
    ($($kind:ident in $folder:literal: [$($name:literal),* $(,)?]),* $(,)?) => {
        &[$($(Builtin {
            kind: Kind::$kind,
            name: $name,
            text: include_str!(concat!("../../", $folder, "/", $name, ".yaml")),
        },)*)*]
    };
}

const FILES: &[Builtin] = files! {
    Catalog in "catalogs": [
        "automotive",
        "can",
    ],

    Temperature in "profiles/temperature": [
        "d2cyber", "motor-control", "passenger-compartment", "automotive-junction",
        "mild", "warm", "hot", "very-hot",
    ],

    Route in "profiles/routes": [
        "x-by-wire", "radio-mast", "airport-radar",
    ],

    Study in "examples": [
        "steer-by-wire-lanes", "steer-by-wire", "power-steering", "zonal", "d2cyber", "brake-by-wire", "dual-lane-steering", "electromechanical-brake",
    ],
};

impl Kind {
    /// What messages call it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Catalog => "catalog",
            Self::Temperature => "temperature profile",
            Self::Route => "route",
            Self::Study => "study",
        }
    }

    pub fn all(self) -> impl Iterator<Item = &'static Builtin> {
        FILES.iter().filter(move |file| file.kind == self)
    }

    pub fn find(self, name: &str) -> Option<&'static Builtin> {
        self.all().find(|file| file.name.eq_ignore_ascii_case(name))
    }
}
