// Where one voice's DX7 envelopes go from stage to stage. Within a stage they move in lanes; see
// simd/dx7_renderer.cpp. Audio thread.
#pragma once

#include "engine/generators/dx7/dx7_state.h"
#include "engine/voice/kernel.h"

namespace descant {

class Dx7Envelopes {
 public:
  Dx7Envelopes(const Pass& pass, Lane lane)
      : pass_(pass), lane_(lane), rows_(dx7RowsOf(*lane.group)), i_(lane.index) {}

  // Starts or releases them, as Dx7Rows::pending says.
  void followKey();
  // For a level that is docked or edited.
  void followLevel(std::size_t op);
  void leaveStage(std::size_t op);
  void leavePitchStage();

 private:
  float read(ParamId id) const;
  int whole(ParamId id) const { return pass_.parameters.as<int>(id); }
  float levelOf(std::size_t op, float setting) const;
  bool hasPlayedOut() const;
  void scaleForKey();
  void start();
  void enter(std::size_t op, int stage);
  void enterPitch(int stage);

  const Pass& pass_;
  Lane lane_;
  Dx7Rows& rows_;
  std::size_t i_;
};

}  // namespace descant
