#include "go_asm.h"
#include "textflag.h"

DATA numbers<>+0(SB)/8, $1.0
DATA numbers<>+8(SB)/8, $0.5
GLOBL numbers<>(SB), RODATA|NOPTR, $16

#define TERM(k) VBROADCASTSD ·accrualTerms+(8*k)(SB), Y14; VFMADD213PD Y14, Y12, Y11

// Replaces the four values before by those that precede four new ones, and returns their differences.
#define DIFFERENCES(new, last, before, to) \
	VBLENDPD $8, last, new, before \
	VPERMPD  $0x93, before, before \
	VMOVAPD  new, last             \
	VSUBPD   before, new, to

// stepsAVX2 equals stepsGo in steps.go, but that it also lays out the steps after the one that it returns.
//
// func stepsAVX2(s *Steps, keys []int32) int
TEXT ·stepsAVX2(SB), NOSPLIT, $0-40
	MOVQ         s+0(FP), DX
	MOVQ         keys_base+8(FP), SI
	MOVQ         keys_len+16(FP), R8
	VBROADCASTSD Steps_First(DX), Y0
	VBROADCASTSD Steps_Span(DX), Y1
	VBROADCASTSD Steps_Interest(DX), Y2
	VBROADCASTSD Steps_End(DX), Y3
	VBROADCASTSD Steps_Longest(DX), Y4
	VBROADCASTSD numbers<>+0(SB), Y5
	VBROADCASTSD numbers<>+8(SB), Y6
	VBROADCASTSD Steps_Times(DX), Y7
	VBROADCASTSD Steps_Clocks(DX), Y8
	VXORPD       Y9, Y9, Y9
	VSUBPD       Y2, Y9, Y2
	MOVQ         Steps_Interest(DX), R9
	XORQ         BX, BX                 // a bit for each step that will do
	XORQ         CX, CX

four:
	VCVTDQ2PD    (SI)(CX*4), Y10
	VFMADD213PD  Y0, Y1, Y10
	VMOVAPD      Y10, Y11
	TESTQ        R9, R9
	JE           accrued
	VMULPD       Y2, Y10, Y12
	VBROADCASTSD ·accrualTerms(SB), Y11
	TERM(1); TERM(2); TERM(3); TERM(4); TERM(5); TERM(6); TERM(7); TERM(8); TERM(9)
	VMULPD       Y10, Y11, Y11

accrued:
	VMOVAPD     Y5, Y12
	VFMADD231PD Y2, Y11, Y12
	VMOVUPD     Y10, (Steps_Times+8)(DX)(CX*8)
	VMOVUPD     Y11, (Steps_Accruals+8)(DX)(CX*8)
	VMOVUPD     Y12, (Steps_Discounts+8)(DX)(CX*8)
	VFMADD213PD Y6, Y6, Y12
	VMULPD      Y12, Y11, Y11
	VMOVUPD     Y11, (Steps_Clocks+8)(DX)(CX*8)
	DIFFERENCES(Y10, Y7, Y12, Y10)
	DIFFERENCES(Y11, Y8, Y12, Y11)
	VSUBPD      Y12, Y3, Y12                      // what remains
	VCMPPD      $2, Y4, Y10, Y10
	VCMPPD      $1, Y11, Y9, Y13
	VCMPPD      $1, Y12, Y11, Y14
	VANDPD      Y13, Y10, Y10
	VANDPD      Y14, Y10, Y10
	VMOVMSKPD   Y10, AX
	SHLQ        CX, AX
	ORQ         AX, BX
	VDIVPD      Y12, Y11, Y12
	VMOVUPD     Y12, Steps_Shares(DX)(CX*8)
	VSUBPD      Y12, Y5, Y12
	VMULPD      Y12, Y11, Y11
	VSQRTPD     Y11, Y11
	VMOVUPD     Y11, Steps_Spreads(DX)(CX*8)
	ADDQ        $4, CX
	CMPQ        CX, R8
	JL          four

	NOTQ BX
	BSFQ BX, BX
	MOVQ BX, ret+32(FP)
	VZEROUPPER
	RET
