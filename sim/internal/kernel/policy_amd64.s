#include "textflag.h"
#include "reduce_amd64.h"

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

	REDUCE(VMAXPD, Y2, X2, ret+32(FP))
	VZEROUPPER
	RET

// Pays the losses at SI that a mask has, and joins them to a maximum.
#define PAY(at, mask, most) \
	VMULPD.Z at(SI), Z4, mask, Z0    \
	VCMPPD   $0x1e, Z5, Z0, mask, K3 \
	VSUBPD   Z6, Z0, Z0              \
	VMINPD.Z Z7, Z0, K3, Z0          \
	VMAXPD   Z0, most, most          \
	VMOVUPD  Z0, mask, at(SI)

// applyPolicyAVX512 is the same for any length above 0.
//
// func applyPolicyAVX512(p *Policy, x []float64) float64
TEXT ·applyPolicyAVX512(SB), NOSPLIT, $0-40
	MOVQ         p+0(FP), DX
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	VBROADCASTSD 0(DX), Z4
	VBROADCASTSD 8(DX), Z5
	VBROADCASTSD 16(DX), Z6
	VBROADCASTSD 24(DX), Z7
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	KXNORW       K1, K1, K1
	JMP          test

sixteen:
	PAY(0, K1, Z2)
	PAY(64, K1, Z3)
	ADDQ $128, SI

test:
	SUBQ $16, CX
	JG   sixteen

	ADDQ     $16, CX
	MOVL     $1, AX
	SHLL     CX, AX
	DECL     AX
	KMOVW    AX, K1
	KSHIFTRW $8, K1, K2
	PAY(0, K1, Z2)
	PAY(64, K2, Z3)

	VMAXPD        Z3, Z2, Z2
	VEXTRACTF64X4 $1, Z2, Y3
	VMAXPD        Y3, Y2, Y2
	REDUCE(VMAXPD, Y2, X2, ret+32(FP))
	VZEROUPPER
	RET
