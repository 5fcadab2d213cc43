// Loads a pair of floats from each of four addresses, and puts the first of each in one
// register and the second in another. Half-width loads and unpacks stand in for gathers,
// which are slow. It spoils Y10 and Y11; first may be Y10.
#define PAIRS(a, b, c, d, first, second) \
	VMOVUPD     a, X10           \
	VMOVUPD     b, X11           \
	VINSERTF128 $1, c, Y10, Y10  \
	VINSERTF128 $1, d, Y11, Y11  \
	VUNPCKHPD   Y11, Y10, second \
	VUNPCKLPD   Y11, Y10, first
