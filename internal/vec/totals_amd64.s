#include "textflag.h"

// totalsAVX2 equals totalsGo in totals.go.
//
// func totalsAVX2(dst, x []float64, ends []int32, limit float64, scratch []float64)
TEXT ·totalsAVX2(SB), NOSPLIT, $0-104
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	MOVQ         scratch_base+80(FP), DX
	VBROADCASTSD limit+72(FP), Y0
	VXORPD       Y1, Y1, Y1
	VMOVUPD      Y1, (DX)
	XORQ         AX, AX
	TESTQ        CX, CX
	JE           ends

claims:
	VMINPD  (SI)(AX*8), Y0, Y2
	VMINPD  32(SI)(AX*8), Y0, Y3
	VADDPD  Y2, Y3, Y3
	VADDPD  Y2, Y1, Y2
	VADDPD  Y3, Y1, Y1
	VMOVUPD Y2, 32(DX)(AX*8)
	VMOVUPD Y1, 64(DX)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JL      claims

ends:
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ ends_base+48(FP), SI
	XORQ AX, AX
	JMP  test

cells:
	MOVL       (SI)(AX*4), R8
	MOVL       4(SI)(AX*4), R9
	MOVL       8(SI)(AX*4), R10
	MOVL       12(SI)(AX*4), R11
	VMOVUPD    (DX)(R8*8), Y1
	VMOVUPD    (DX)(R10*8), Y2
	VHADDPD    (DX)(R9*8), Y1, Y1
	VHADDPD    (DX)(R11*8), Y2, Y2
	VPERM2F128 $0x21, Y2, Y1, Y3
	VBLENDPD   $0xc, Y2, Y1, Y1
	VADDPD     Y3, Y1, Y1
	VMOVUPD    Y1, (DI)(AX*8)
	ADDQ       $4, AX

test:
	CMPQ AX, CX
	JL   cells
	VZEROUPPER
	RET
