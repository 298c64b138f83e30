//! Continuous-time Markov chains: transient probabilities and times to absorption.
