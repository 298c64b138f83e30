//! A design's figures and verdict.
