#include "go_asm.h"
#include "textflag.h"
#include "cross_amd64.h"

GLOBL nothing<>(SB), RODATA|NOPTR, $64

// Each half of a row has a set of registers. Y14 and Y15 hold what the halves share.
#define POWER Y14
#define BOTH(step) step(0, Y0, Y2, Y4, Y6, Y8, Y10, Y12); step(32, Y1, Y3, Y5, Y7, Y9, Y11, Y13)

#define FILL(field) VMOVUPD Y14, field(DI); VMOVUPD Y14, (field+32)(DI)
#define JOIN(operation, v, field) operation field(DI), v, Y15; VMOVUPD Y15, field(DI)

#define BEGIN(at, h, before, x, y, s, t, v) VMOVUPD (Crossing_Height+at)(DI), h; VXORPD before, before, before
#define LOCATE(at, h, before, x, y, s, t, v) VCVTDQ2PD (at/2)(BX), x; VFMADD213PD Y15, Y14, x
#define RISE(at, h, before, x, y, s, t, v) \
	VSUBPD  before, y, x \
	VMOVAPD y, before    \
	VADDPD  x, h, h      \
	JOIN(VMAXPD, h, (Crossing_High+at))

// Sets x and y to where the stretch above the level begins and ends. Y14 is the Scale, and Y15 is 1.
#define STRETCH(at, h, before, x, y, s, t, v) \
	VXORPD       s, s, s                       \
	VMAXPD       s, h, s                       \
	VMINPD       s, x, x                       \
	VMULPD       (Crossing_Paying+at)(DI), x, x \
	VFMSUB213PD  Y15, Y14, y                   \
	VFNMADD213PD y, Y14, x

#define DRAIN(at, h, before, x, y, s, t, v) \
	VSUBPD      t, s, s                       \
	VSUBPD      s, h, h                       \
	VFMADD213PD (Crossing_Paid+at)(DI), Y14, s \
	VMOVUPD     s, (Crossing_Paid+at)(DI)
#define VALUE(at, h, before, x, y, s, t, v) VSUBPD t, s, s; JOIN(VADDPD, s, (Crossing_Value+at))
#define PAY(at, h, before, x, y, s, t, v) \
	VFNMADD231PD at(SI), v, h                \
	VADDPD       (Crossing_Paid+at)(DI), h, s \
	JOIN(VMINPD, s, (Crossing_Deep+at))       \
	VFNMADD213PD h, Y14, v                   \
	JOIN(VMINPD, v, (Crossing_Low+at))
#define END(at, h, before, x, y, s, t, v) VMOVUPD h, (Crossing_Height+at)(DI)

// crossAVX2 equals crossGo in cross.go.
//
// func crossAVX2(c *CellCurves, q *Columns, p *Crossing)
TEXT ·crossAVX2(SB), NOSPLIT, $0-24
	MOVQ         c+0(FP), DX
	MOVQ         q+8(FP), AX
	MOVQ         p+16(FP), DI
	MOVQ         Columns_Keys(AX), BX
	MOVQ         (Columns_Keys+8)(AX), CX
	MOVQ         Columns_Sizes(AX), SI
	BOTH(BEGIN)
	VXORPD       Y14, Y14, Y14
	FILL(Crossing_Paid)
	FILL(Crossing_Value)
	VBROADCASTSD numbers<>+24(SB), Y14
	FILL(Crossing_Deep)
	FILL(Crossing_Low)
	VBROADCASTSD numbers<>+32(SB), Y14
	FILL(Crossing_High)

claim:
	VBROADCASTSD numbers<>+0(SB), Y14
	VBROADCASTSD numbers<>+8(SB), Y15
	BOTH(LOCATE)

gap:
	HORNER(CellCurves_Gained, GAINED_FIRST, GAINED_LATER, gaining, gained)
	HORNER(CellCurves_Discount, DISCOUNT_FIRST, DISCOUNT_LATER, discounting, discounted)
	BOTH(RISE)
	CMPQ         (CellCurves_Drain+8)(DX), $0
	JE           pay
	VBROADCASTSD CellCurves_Scale(DX), Y14
	VBROADCASTSD numbers<>+16(SB), Y15
	BOTH(STRETCH)
	HORNER(CellCurves_Drain, ENDS_FIRST, ENDS_LATER, draining, drained)
	VBROADCASTSD CellCurves_Restore(DX), Y14
	BOTH(DRAIN)
	HORNER(CellCurves_Value, ENDS_FIRST, ENDS_LATER, valuing, valued)
	BOTH(VALUE)

pay:
	VBROADCASTSD CellCurves_Ruin(DX), Y14
	BOTH(PAY)
	ADDQ         $32, BX
	ADDQ         $64, SI
	DECQ         CX
	JG           claim
	JL           done

	// The cell's end is a claim of nothing.
	VBROADCASTSD numbers<>+16(SB), Y4
	VMOVAPD      Y4, Y5
	LEAQ         nothing<>(SB), SI
	JMP          gap

done:
	BOTH(END)
	VZEROUPPER
	RET
