//! Chains in the explicit formats of PRISM, Storm and MRMC.
