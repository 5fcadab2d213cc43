#include "go_asm.h"
#include "textflag.h"
#include "cell_amd64.h"
#include "reduce_amd64.h"

#define EACH(step) step(Y0, 0); step(Y1, 1); step(Y2, 2); step(Y3, 3); step(Y4, 4); step(Y5, 5); step(Y6, 6); step(Y7, 7)

#define CLEAR(v, i) VXORPD v, v, v
#define KEEP(v, i) VMINPD (32*i)(SI), Y9, Y10; VFMADD231PD Y10, Y8, v

// Turns four kept claims into their running sums, and those into surpluses. Y8 is
// the start less the claims before them, Y9 the gain, Y12 the lowest and Y13 is 0.
#define DESCEND(v, i) \
	VANDPD       (32*i)(AX), v, v     \
	RUNNING_SUMS(v, v)                \
	VSUBPD       v, Y8, Y11           \
	VPERMPD      $0xff, v, v          \
	VSUBPD       v, Y8, Y8            \
	VCVTDQ2PD    (16*i)(BX), Y10      \
	VFMADD231PD  Y10, Y9, Y11         \
	VMOVUPD      Y11, (32*i)(DI)      \
	VMINPD       Y11, Y12, Y12

// dipAVX2 equals dipGo in dip.go.
//
// func dipAVX2(d *Descent, sizes *[Slots]float64, keys *[Slots]int32, n int, start, gain float64) float64
TEXT ·dipAVX2(SB), NOSPLIT, $0-56
	MOVQ d+0(FP), DI
	MOVQ sizes+8(FP), SI
	MOVQ Descent_Terms(DI), DX
	MOVQ (Descent_Terms+8)(DI), CX
	EACH(CLEAR)

terms:
	VBROADCASTSD Term_Weight(DX), Y8
	VBROADCASTSD Term_Limit(DX), Y9
	EACH(KEEP)
	ADDQ         $Term__size, DX
	DECQ         CX
	JG           terms

	MOVQ         Descent_After(DI), DI
	MOVQ         keys+16(FP), BX
	MOVQ         n+24(FP), CX
	MASK_CLAIMS
	VBROADCASTSD start+32(FP), Y8
	VBROADCASTSD gain+40(FP), Y9
	VXORPD       Y13, Y13, Y13
	INFINITY(Y12)
	EACH(DESCEND)
	REDUCE(VMINPD, Y12, X12, ret+48(FP))
	VZEROUPPER
	RET
