//! The arguments that name a study and override parts of it.
