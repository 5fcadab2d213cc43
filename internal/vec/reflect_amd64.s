#include "go_asm.h"
#include "textflag.h"
#include "cell_amd64.h"
#include "reduce_amd64.h"

#define CONSTANT(name, x) \
	DATA name<>+0(SB)/8, $x  \
	DATA name<>+8(SB)/8, $x  \
	DATA name<>+16(SB)/8, $x \
	DATA name<>+24(SB)/8, $x \
	GLOBL name<>(SB), RODATA|NOPTR, $32
CONSTANT(halfUnit, 0x3df0000000000000)
CONSTANT(unit, 0x3e00000000000000)
CONSTANT(one, 1.0)
CONSTANT(half, 0.5)
CONSTANT(over6, 0.16666666666666666)
CONSTANT(over24, 0.041666666666666664)
CONSTANT(over120, 0.008333333333333333)
CONSTANT(over720, 0.001388888888888889)
CONSTANT(over5040, 0.0001984126984126984)

// reflectAVX2 equals reflectGo in reflect.go. One loop follows the surplus and
// another discounts, since together they are too long a chain to overlap.
//
// func reflectAVX2(r *Reflection, outgos *[Slots]float64, keys *[Slots]int32, n int)
TEXT ·reflectAVX2(SB), 0, $512-32
	MOVQ         r+0(FP), DX
	MOVQ         outgos+8(FP), SI
	MOVQ         keys+16(FP), BX
	MOVQ         n+24(FP), CX
	MASK_CLAIMS
	VBROADCASTSD Reflection_Start(DX), Y0
	VBROADCASTSD Reflection_Gain(DX), Y1
	VMOVUPD      halfUnit<>(SB), Y11
	VXORPD       Y13, Y13, Y13
	VXORPD       Y2, Y2, Y2               // paid
	INFINITY(Y12)
	XORQ         CX, CX

follow:
	VMOVUPD     (SI)(CX*8), Y3
	VANDPD      (AX)(CX*8), Y3, Y3
	RUNNING_SUMS(Y3, Y4)
	VSUBPD      Y4, Y0, Y5
	VPERMPD     $0xff, Y4, Y4
	VSUBPD      Y4, Y0, Y0
	VCVTDQ2PD   (BX)(CX*4), Y6
	VFMADD132PD unit<>(SB), Y11, Y6 // the shares
	VFMADD231PD Y6, Y1, Y5          // after each claim
	VADDPD      Y3, Y5, Y3          // before it
	VUNPCKLPD   Y3, Y3, Y4
	VMAXPD      Y4, Y3, Y3
	VPERMPD     $0x54, Y3, Y4
	VMAXPD      Y4, Y3, Y3
	VMAXPD      Y2, Y3, Y3          // paid by each claim
	VPERMPD     $0x93, Y3, Y4
	VBLENDPD    $1, Y2, Y4, Y4
	VPERMPD     $0xff, Y3, Y2
	VSUBPD      Y4, Y3, Y4
	VSUBPD      Y3, Y5, Y5
	VMINPD      Y5, Y12, Y12
	VMOVUPD     Y4, (SP)(CX*8)
	VMOVUPD     Y6, 256(SP)(CX*8)
	ADDQ        $4, CX
	CMPQ        CX, $const_Slots
	JL          follow

	VMOVSD       X2, Reflection_Paid(DX)
	VPERMPD      $0xff, Y5, Y5
	VMOVSD       X5, Reflection_End(DX)
	REDUCE(VMINPD, Y12, X12, Reflection_Low(DX))
	VBROADCASTSD Reflection_Decay(DX), Y0
	VMOVUPD      half<>(SB), Y9
	VMOVUPD      one<>(SB), Y10
	VMOVUPD      over6<>(SB), Y11
	VMOVUPD      over120<>(SB), Y12
	VMULPD       Y9, Y0, Y2
	VDIVPD       Y1, Y2, Y1
	XORQ         CX, CX

discount:
	VMOVUPD     (SP)(CX*8), Y2
	VMULPD      Y2, Y1, Y3           // y
	VSUBPD      256(SP)(CX*8), Y9, Y4
	VFMADD213PD Y3, Y0, Y4           // z
	VMOVUPD     over720<>(SB), Y5
	VFMADD213PD Y12, Y4, Y5
	VFMADD213PD over24<>(SB), Y4, Y5
	VFMADD213PD Y11, Y4, Y5
	VFMADD213PD Y9, Y4, Y5
	VFMADD213PD Y10, Y4, Y5
	VFMADD213PD Y10, Y4, Y5
	VMULPD      Y3, Y3, Y3
	VMOVUPD     over5040<>(SB), Y6
	VFMADD213PD Y12, Y3, Y6
	VFMADD213PD Y11, Y3, Y6
	VFMADD213PD Y10, Y3, Y6
	VMULPD      Y6, Y2, Y2
	VFMADD231PD Y2, Y5, Y13
	ADDQ        $4, CX
	CMPQ        CX, $const_Slots
	JL          discount

	REDUCE(VADDPD, Y13, X13, Reflection_Value(DX))
	VZEROUPPER
	RET
