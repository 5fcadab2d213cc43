#include "textflag.h"
#include "reduce_amd64.h"

#define EACH(step) step(Y0, X0, 0); step(Y1, X1, 1); step(Y2, X2, 2); step(Y3, X3, 3); step(Y4, X4, 4); step(Y5, X5, 5)
#define CLEAR(wide, narrow, k) VXORPD wide, wide, wide
#define STORE(wide, narrow, k) REDUCE(VADDPD, wide, narrow, (8*k)(DI))

// powersAVX2 equals powersGo in powers.go.
//
// func powersAVX2(sums *[6]float64, values []float64, offset, weight float64)
TEXT ·powersAVX2(SB), NOSPLIT, $0-48
	MOVQ         sums+0(FP), DI
	MOVQ         values_base+8(FP), SI
	MOVQ         values_len+16(FP), CX
	VBROADCASTSD offset+32(FP), Y6
	VBROADCASTSD weight+40(FP), Y7
	EACH(CLEAR)

loop:
	VMOVUPD     (SI), Y8
	VFMADD213PD Y6, Y7, Y8
	VMULPD      Y8, Y8, Y9
	VMULPD      Y8, Y9, Y10
	VADDPD      Y8, Y0, Y0
	VADDPD      Y9, Y1, Y1
	VADDPD      Y10, Y2, Y2
	VFMADD231PD Y9, Y9, Y3
	VFMADD231PD Y9, Y10, Y4
	VFMADD231PD Y10, Y10, Y5
	ADDQ        $32, SI
	SUBQ        $4, CX
	JG          loop

	EACH(STORE)
	VZEROUPPER
	RET
