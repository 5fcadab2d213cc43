// What the kernels for one cell share.

// Read 8 (32 - n) bytes in, within has all ones for the first n claims and 0 for the others.
#define ONES(at) \
	DATA within<>+(at)(SB)/8, $-1    \
	DATA within<>+(at+8)(SB)/8, $-1  \
	DATA within<>+(at+16)(SB)/8, $-1 \
	DATA within<>+(at+24)(SB)/8, $-1
ONES(0)
ONES(32)
ONES(64)
ONES(96)
ONES(128)
ONES(160)
ONES(192)
ONES(224)
GLOBL within<>(SB), RODATA|NOPTR, $512

// Points AX at the mask for CX claims.
#define MASK_CLAIMS NEGQ CX; LEAQ within<>+256(SB), AX; LEAQ (AX)(CX*8), AX
