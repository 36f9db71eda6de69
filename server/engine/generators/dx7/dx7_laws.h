// How the DX7's numbers become levels, speeds and times. The formulas and tables are those of Dexed
// (Pascal Gauthier and others) and of its core, Raph Levien's msfa. A level is in steps, of which
// 256 double the amplitude.
#pragma once

namespace descant::dx7 {

inline constexpr float kLowestTarget = 16;  // steps, as are the next three
inline constexpr float kSilentBelow = 25;
inline constexpr float kRiseStart = 1716;
inline constexpr float kUnity = 14 * 256;

// The scale of levels from 0 to 99, which is finer at the top: 0 to 127. Between whole ones, a
// line.
float scaledLevel(float level);

// What the key adds to that. `distance` is in keys above the point where scaling starts.
int levelScaling(int distance, int depth, int curve);

// For a velocity of 1 to 127.
int velocitySteps(int velocity, int sensitivity);

int rateScaling(int key, int sensitivity);

// A stage's target, less the operator's level.
float stageOffset(int level);

float stepsASecond(int rate, int scaling);

// Of a stage that has nowhere to go. A first stage with a level of 0 is a delay, and is shorter.
float holdSeconds(int rate, int scaling, bool isDelay);

// The octaves that one step of detune is worth.
float detuneStep(float keyHertz);

float pitchOctaves(int level);
float pitchOctavesASecond(int rate);

// 0..1, from 0..99.
float lfoDepth(int depth);
float lfoHertz(int speed);
// 0..1, at that time after the first key.
float lfoFade(int delay, float seconds);
float vibratoOctaves(int sensitivity);
float tremoloShare(int sensitivity);

}  // namespace descant::dx7
