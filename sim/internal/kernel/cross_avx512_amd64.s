#include "go_asm.h"
#include "textflag.h"
#include "cross_amd64.h"

// Each of two groups has a set of registers, and the fields of its Crossing. Z29 is the Scale, Z30 1 and Z31 0.
#define POWER Z28
#define BOTH(step) step(0, Z0, Z2, Z4, Z6, Z8, Z10, Z12); step(0, Z1, Z3, Z5, Z7, Z9, Z11, Z13)
#define FIELDS(step) \
	step(0, Z0, Z2, Z4, Z6, Z8, Z10, Z12, Z14, Z16, Z18, Z20, Z22, Z24, BX, SI, R10, K1, K3) \
	step(Crossing__size, Z1, Z3, Z5, Z7, Z9, Z11, Z13, Z15, Z17, Z19, Z21, Z23, Z25, R12, R13, R11, K2, K4)

#define BEGIN(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	MOVQ         (at/Crossing__size*Columns__size+Columns_Keys)(AX), keys   \
	MOVQ         (at/Crossing__size*Columns__size+Columns_Keys+8)(AX), rows \
	MOVQ         (at/Crossing__size*Columns__size+Columns_Sizes)(AX), sizes \
	VMOVUPD      (at+Crossing_Height)(DI), h      \
	VMOVUPD      (at+Crossing_Paying)(DI), paying \
	VMOVAPD      Z31, before                      \
	VMOVAPD      Z31, paid                        \
	VMOVAPD      Z31, value                       \
	VBROADCASTSD numbers<>+32(SB), high           \
	VBROADCASTSD numbers<>+24(SB), deep           \
	VMOVAPD      deep, low                        \
	KXNORB       claim, claim, claim

// A group that has no row left stays at the cell's end, which is a claim of nothing. claim is set
// while it has one, and gap for one row more.
#define LOCATE(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	KMOVB       claim, gap           \
	MOVQ        rows, AX             \
	NEGQ        AX                   \
	SARQ        $63, AX              \
	KMOVB       AX, claim            \
	VCVTDQ2PD.Z (keys), claim, s     \
	VFMADD213PD Z27, Z26, s          \
	VBLENDMPD   s, Z30, claim, x

#define RISE(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	VSUBPD  before, y, x \
	VMOVAPD y, before    \
	VADDPD  x, h, h      \
	VMAXPD  high, h, gap, high

// Sets x and y to where the stretch above the level begins and ends.
#define STRETCH(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	VMAXPD       Z31, h, s    \
	VMINPD       s, x, x      \
	VMULPD       paying, x, x \
	VFMSUB213PD  Z30, Z29, y  \
	VFNMADD213PD y, Z29, x

#define DRAIN(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	VSUBPD           t, s, s \
	VSUBPD           s, h, h \
	VFMADD231PD.BCST CellCurves_Restore(DX), s, paid

#define VALUE(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	VSUBPD t, s, s \
	VADDPD s, value, value

#define PAY(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	VFNMADD231PD      (sizes), v, claim, h      \
	VADDPD            paid, h, s                \
	VMINPD            deep, s, deep             \
	VFNMADD132PD.BCST CellCurves_Ruin(DX), h, v \
	VMINPD            low, v, low               \
	ADDQ              $32, keys                 \
	ADDQ              $64, sizes                \
	DECQ              rows

#define END(at, h, before, x, y, s, t, v, paying, paid, value, high, deep, low, keys, sizes, rows, claim, gap) \
	VMOVUPD h, (at+Crossing_Height)(DI)    \
	VMOVUPD paid, (at+Crossing_Paid)(DI)   \
	VMOVUPD value, (at+Crossing_Value)(DI) \
	VMOVUPD high, (at+Crossing_High)(DI)   \
	VMOVUPD deep, (at+Crossing_Deep)(DI)   \
	VMOVUPD low, (at+Crossing_Low)(DI)

// crossAVX512 equals crossGo in cross.go, for two groups: each row must wait for the one before.
//
// func crossAVX512(c *CellCurves, q *[2]Columns, p *[2]Crossing)
TEXT ·crossAVX512(SB), NOSPLIT, $0-24
	MOVQ         c+0(FP), DX
	MOVQ         q+8(FP), AX
	MOVQ         p+16(FP), DI
	VBROADCASTSD numbers<>+0(SB), Z26
	VBROADCASTSD numbers<>+8(SB), Z27
	VBROADCASTSD CellCurves_Scale(DX), Z29
	VBROADCASTSD numbers<>+16(SB), Z30
	VPXORQ       Z31, Z31, Z31
	FIELDS(BEGIN)

row:
	FIELDS(LOCATE)
	HORNER(CellCurves_Gained, GAINED_FIRST, GAINED_LATER, gaining, gained)
	HORNER(CellCurves_Discount, DISCOUNT_FIRST, DISCOUNT_LATER, discounting, discounted)
	FIELDS(RISE)
	CMPQ (CellCurves_Drain+8)(DX), $0
	JE   pay
	FIELDS(STRETCH)
	HORNER(CellCurves_Drain, ENDS_FIRST, ENDS_LATER, draining, drained)
	FIELDS(DRAIN)
	HORNER(CellCurves_Value, ENDS_FIRST, ENDS_LATER, valuing, valued)
	FIELDS(VALUE)

pay:
	FIELDS(PAY)
	TESTQ R10, R11 // both are below 0 once both have ended
	JPL   row

	FIELDS(END)
	VZEROUPPER
	RET
