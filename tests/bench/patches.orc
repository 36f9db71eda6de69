; The patches as Csound plays them fastest: envelopes step once a block, and fm modulates frequency
; instead of phase. p4 is the pitch in hertz, and p5 the pan from -1 to 1.
nchnls = 2
0dbfs = 1
giSine ftgen 0, 0, 4096, 10, 1

#define ENVELOPE #madsr 0.01, $DECAY, 0.6, 0.3#
#define PAN(signal) #
  iAngle = (p5 + 1) * $M_PI_4
  outs $signal * (cos(iAngle) / 128), $signal * (sin(iAngle) / 128)
#

instr fm
  kA $ENVELOPE
  kB $ENVELOPE
  kC $ENVELOPE
  kD $ENVELOPE
  aA oscili kA * (1.5 * 3 * p4), 3 * p4, giSine
  aB oscili kB * (1.5 * 2 * p4), 2 * p4 + aA, giSine
  aC oscili kC * (1.5 * p4), p4 + aB, giSine
  aD oscili kD, p4 + aC, giSine
  $PAN(aD)
endin

instr sub
  kSweep $ENVELOPE
  kLevel $ENVELOPE
  aSaw vco2 kLevel, p4
  aLow rbjeq aSaw, 300 * 2 ^ (4 * kSweep), 1, 2, 1, 0
  $PAN(aLow)
endin

instr finish
  event_i "e", 0, 0
endin
