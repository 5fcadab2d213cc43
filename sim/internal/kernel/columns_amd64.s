#include "go_asm.h"
#include "textflag.h"
#include "pairs_amd64.h"
#include "splitmix_amd64.h"

#define ALL(step) step(Y2); step(Y3); step(Y13); step(Y14)

// Takes a row of keys from the low or the high halves of two registers. Y6 counts
// the claims left in each column, less one.
#define KEYS(halves, a, b, to) \
	VSHUFPS $halves, b, a, to \
	VPSRAD  $31, Y6, Y15      \
	VPADDD  Y7, Y6, Y6        \
	VPOR    Y15, to, to       \
	VPSRLD  $1, to, to

#define ORDER(a, b) VPMINSD a, b, Y15; VPMAXSD a, b, b; VMOVDQA Y15, a
#define LOAD(at, a, b, c, d) VMOVDQU (at), a; VMOVDQU 32(at), b; VMOVDQU 64(at), c; VMOVDQU 96(at), d
#define STORE(at, a, b, c, d) VMOVDQU a, (at); VMOVDQU b, 32(at); VMOVDQU c, 64(at); VMOVDQU d, 96(at)

// sortColumnsAVX2 equals sortColumnsGo in columns.go.
//
// func sortColumnsAVX2(q *Columns, network [][2]uint16)
TEXT ·sortColumnsAVX2(SB), NOSPLIT, $0-32
	MOVQ         q+0(FP), DX
	MOVQ         Columns_Keys(DX), DI
	MOVQ         (Columns_Keys+8)(DX), CX
	VMOVDQU      Columns_clocks(DX), X0 // columns 0, 1, 4 and 5, as the shuffle wants
	VINSERTI128  $1, (Columns_clocks+32)(DX), Y0, Y0
	VMOVDQU      (Columns_clocks+16)(DX), X1
	VINSERTI128  $1, (Columns_clocks+48)(DX), Y1, Y1
	VPBROADCASTQ steps<>(SB), Y12
	VPCMPEQD     Y7, Y7, Y7
	VPADDD       Columns_Counts(DX), Y7, Y6
	LOAD_FACTORS
	MOVQ         DI, AX

draw:
	VPADDQ  Y12, Y0, Y2
	VPADDQ  Y12, Y1, Y3
	VPADDQ  Y12, Y2, Y0
	VPADDQ  Y12, Y3, Y1
	VMOVDQA Y0, Y13
	VMOVDQA Y1, Y14
	ALL(ROUND1)
	ALL(ROUND2)
	ALL(ROUND3)
	KEYS(0x88, Y2, Y3, Y4)
	KEYS(0xdd, Y2, Y3, Y5)
	KEYS(0x88, Y13, Y14, Y2)
	KEYS(0xdd, Y13, Y14, Y3)
	ORDER(Y4, Y5); ORDER(Y2, Y3)
	ORDER(Y4, Y2); ORDER(Y5, Y3)
	ORDER(Y5, Y2)
	STORE(AX, Y4, Y5, Y2, Y3)
	ADDQ    $128, AX
	SUBQ    $const_blockRows, CX
	JG      draw

	MOVQ  network_base+8(FP), SI
	MOVQ  network_len+16(FP), CX
	LEAQ  (SI)(CX*4), CX
	CMPQ  SI, CX
	JE    done

sort:
	MOVWLZX (SI), AX
	MOVWLZX 2(SI), BX
	ADDQ    DI, AX
	ADDQ    DI, BX
	LOAD(AX, Y0, Y1, Y2, Y3)
	LOAD(BX, Y4, Y5, Y6, Y7)
	ORDER(Y0, Y4); ORDER(Y1, Y5); ORDER(Y2, Y6); ORDER(Y3, Y7)
	ORDER(Y2, Y4); ORDER(Y3, Y5)
	ORDER(Y1, Y2); ORDER(Y3, Y4); ORDER(Y5, Y6)
	STORE(AX, Y0, Y1, Y2, Y3)
	STORE(BX, Y4, Y5, Y6, Y7)
	ADDQ    $4, SI
	CMPQ    SI, CX
	JB      sort

done:
	VZEROUPPER
	RET

#define COLUMN(i, to) MOVLQSX (Columns_Firsts+4*i)(R12), to; LEAQ (SI)(to*8), to

// Stores two rows of four columns. Y2 and Y3 hold the rows' numbers.
#define TRANSPOSE(a, b, c, d, counts, at) \
	PAIRS((a)(SI*8), (b)(SI*8), (c)(SI*8), (d)(SI*8), Y6, Y7) \
	VPCMPGTQ    Y2, counts, Y4            \
	VPCMPGTQ    Y3, counts, Y5            \
	VANDPD      Y4, Y6, Y6                \
	VANDPD      Y5, Y7, Y7                \
	VMOVUPD     Y6, at(DI)                \
	VMOVUPD     Y7, (at+64)(DI)

// gatherAVX2 equals gatherGo in columns.go.
//
// func gatherAVX2(q *Columns, x []float64)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-32
	MOVQ      q+0(FP), R12
	MOVQ      x_base+8(FP), SI
	COLUMN(0, AX); COLUMN(1, BX); COLUMN(2, CX); COLUMN(3, DX)
	COLUMN(4, R8); COLUMN(5, R9); COLUMN(6, R10); COLUMN(7, R11)
	VPMOVSXDQ Columns_Counts(R12), Y0
	VPMOVSXDQ (Columns_Counts+16)(R12), Y1
	MOVQ      Columns_Sizes(R12), DI
	MOVQ      (Columns_Keys+8)(R12), R12
	VPCMPEQQ  Y8, Y8, Y8
	VPXOR     Y2, Y2, Y2
	XORQ      SI, SI

rows:
	VPSUBQ Y8, Y2, Y3
	TRANSPOSE(AX, BX, CX, DX, Y0, 0)
	TRANSPOSE(R8, R9, R10, R11, Y1, 32)
	VPSUBQ Y8, Y3, Y2
	ADDQ   $128, DI
	ADDQ   $2, SI
	CMPQ   SI, R12
	JL     rows
	VZEROUPPER
	RET
