"""What all kernels share: compilation, structs, hashing and portable geometry."""
