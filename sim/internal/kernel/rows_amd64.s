#include "go_asm.h"
#include "textflag.h"

// addScaledAVX2 equals addScaledGo in rows.go.
//
// func addScaledAVX2(dst []float64, weight float64, x []float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSD weight+24(FP), Y0
	MOVQ         x_base+32(FP), SI
	XORQ         AX, AX

loop:
	VMOVUPD     (DI)(AX*8), Y1
	VFMADD231PD (SI)(AX*8), Y0, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JL          loop
	VZEROUPPER
	RET

// keepAVX2 equals keepGo in rows.go.
//
// func keepAVX2(dst, x []float64, terms []Term)
TEXT ·keepAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	XORQ AX, AX

claims:
	MOVQ   terms_base+48(FP), DX
	MOVQ   terms_len+56(FP), BX
	VXORPD Y0, Y0, Y0

terms:
	VBROADCASTSD Term_Weight(DX), Y1
	VBROADCASTSD Term_Limit(DX), Y2
	VMINPD       (SI)(AX*8), Y2, Y2
	VFMADD231PD  Y2, Y1, Y0
	ADDQ         $Term__size, DX
	DECQ         BX
	JG           terms

	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JL      claims
	VZEROUPPER
	RET
