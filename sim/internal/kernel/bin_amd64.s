#include "go_asm.h"
#include "textflag.h"
#include "reduce_amd64.h"

// The kernels equal binGo in bin.go, for the values of each binner that make whole fours.

DATA numbers<>+0(SB)/8, $1.0
DATA numbers<>+8(SB)/8, $0x7fffffffffffffff  // all but the sign
DATA numbers<>+16(SB)/8, $0x7ff0000000000000 // +∞
DATA numbers<>+24(SB)/8, $0xfff0000000000000 // -∞
GLOBL numbers<>(SB), RODATA|NOPTR, $32

// SUM adds x to the four sums in Y4, and leaves its sign in every bit of sign. NARROW leaves the extremes in Y5 and Y6.
// Inverse is a power of 2, so fusing its product rounds alike.
#define BIN(lanes, SUM, NARROW, offset, weight, centre, inverse, least, most, x, sign, zero, size, one) \
	MOVQ         binners_base+0(FP), DX      \
	MOVQ         binners_len+8(FP), BX       \
	MOVQ         bins_base+56(FP), DI        \
	MOVQ         n+48(FP), R8                \
	MOVQ         R8, CX                      \
	ANDQ         $~3, CX                     \
	VBROADCASTSD numbers<>+0(SB), one        \
	VBROADCASTSD numbers<>+8(SB), size       \
	VPXOR        Y12, Y12, Y12               \
binner:                                      \
	MOVQ         Binner_At(DX), SI           \
	SHLQ         $3, SI                      \
	ADDQ         table_base+24(FP), SI       \
	VBROADCASTSD Binner_Offset(DX), offset   \
	VBROADCASTSD Binner_Weight(DX), weight   \
	VBROADCASTSD Binner_Centre(DX), centre   \
	VBROADCASTSD Binner_Inverse(DX), inverse \
	VBROADCASTSD Binner_Zero(DX), zero       \
	VBROADCASTSD numbers<>+16(SB), least     \
	VBROADCASTSD numbers<>+24(SB), most      \
	VXORPD       Y4, Y4, Y4                  \
	XORQ         AX, AX                      \
values:                                      \
	VMOVUPD      (SI)(AX*8), x               \
	VFMADD213PD  offset, weight, x           \
	VMINPD       x, least, least             \
	VMAXPD       x, most, most               \
	VSUBPD       centre, x, x                \
	SUM                                      \
	VANDPD       size, x, x                  \
	VFMADD213PD  one, inverse, x             \
	VPSUBQ       one, x, x                   \
	VPSRLQ       $const_BinShift, x, x       \
	VXORPD       sign, x, x                  \
	VPADDQ       zero, x, x                  \
	VMOVUPD      x, (DI)(AX*8)               \
	ADDQ         $lanes, AX                  \
	CMPQ         AX, CX                      \
	JL           values                      \
	NARROW                                   \
	REDUCE(VADDPD, Y4, X4, Binner_Sum(DX))   \
	REDUCE(VMINPD, Y5, X5, Binner_Min(DX))   \
	REDUCE(VMAXPD, Y6, X6, Binner_Max(DX))   \
	LEAQ         (DI)(R8*8), DI              \
	ADDQ         $Binner__size, DX           \
	DECQ         BX                          \
	JG           binner                      \
	VZEROUPPER

#define SUM4 VADDPD Y7, Y4, Y4; VPCMPGTQ Y7, Y12, Y8

// func binAVX2(binners []Binner, table []float64, n int, bins []int64)
TEXT ·binAVX2(SB), NOSPLIT, $0-80
	BIN(4, SUM4, NOP, Y0, Y1, Y2, Y3, Y5, Y6, Y7, Y8, Y9, Y10, Y11)
	RET

#define SUM8 VADDPD Y7, Y4, Y4; VEXTRACTF64X4 $1, Z7, Y8; VADDPD Y8, Y4, Y4; VPSRAQ $63, Z7, Z8
#define NARROW8 VEXTRACTF64X4 $1, Z5, Y8; VMINPD Y8, Y5, Y5; VEXTRACTF64X4 $1, Z6, Y8; VMAXPD Y8, Y6, Y6

// func binAVX512(binners []Binner, table []float64, n int, bins []int64)
TEXT ·binAVX512(SB), NOSPLIT, $0-80
	BIN(8, SUM8, NARROW8, Z0, Z1, Z2, Z3, Z5, Z6, Z7, Z8, Z9, Z10, Z11)
	RET
