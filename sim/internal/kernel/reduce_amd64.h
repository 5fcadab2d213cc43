// Joins the four lanes of a register, by both its names, and stores the result. It spoils X8.
#define REDUCE(operation, wide, narrow, to) \
	VEXTRACTF128 $1, wide, X8       \
	operation    X8, narrow, narrow \
	VUNPCKHPD    narrow, narrow, X8 \
	operation    X8, narrow, narrow \
	VMOVSD       narrow, to
