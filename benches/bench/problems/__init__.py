"""The problems and their exact figures. Nothing here uses `bywire` or a peer."""
