#include "textflag.h"

// applyPolicyAVX2 equals applyPolicyGo in policy.go, for a length that is a multiple of 4 and above 0.
//
// func applyPolicyAVX2(p *Policy, x []float64) float64
TEXT ·applyPolicyAVX2(SB), NOSPLIT, $0-40
	MOVQ         p+0(FP), DX
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	VBROADCASTSD 0(DX), Y4
	VBROADCASTSD 8(DX), Y5
	VBROADCASTSD 16(DX), Y6
	VBROADCASTSD 24(DX), Y7
	VXORPD       Y2, Y2, Y2
	XORQ         AX, AX

loop:
	VMULPD  (SI)(AX*8), Y4, Y0
	VCMPPD  $0x1e, Y5, Y0, Y1 // above the deductible
	VSUBPD  Y6, Y0, Y0
	VMINPD  Y7, Y0, Y0
	VANDPD  Y1, Y0, Y0
	VMAXPD  Y0, Y2, Y2
	VMOVUPD Y0, (SI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JL      loop

	VEXTRACTF128 $1, Y2, X1
	VMAXPD       X1, X2, X0
	VPERMILPD    $1, X0, X1
	VMAXSD       X1, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+32(FP)
	RET
