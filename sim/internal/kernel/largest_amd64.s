#include "textflag.h"

// largestAVX2 equals largestGo in largest.go, for a length that is a multiple of 8 and above 0.
//
// func largestAVX2(x []float64, limit float64) float64
TEXT ·largestAVX2(SB), NOSPLIT, $0-40
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSD limit+24(FP), Y4
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	XORQ         AX, AX

loop:
	VCMPPD $0x1d, (SI)(AX*8), Y4, Y2 // the limit is at least x
	VCMPPD $0x1d, 32(SI)(AX*8), Y4, Y3
	VANDPD (SI)(AX*8), Y2, Y2
	VANDPD 32(SI)(AX*8), Y3, Y3
	VMAXPD Y2, Y0, Y0
	VMAXPD Y3, Y1, Y1
	ADDQ   $8, AX
	CMPQ   AX, CX
	JL     loop

	VMAXPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VMAXPD       X1, X0, X0
	VPERMILPD    $1, X0, X1
	VMAXSD       X1, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+32(FP)
	RET
