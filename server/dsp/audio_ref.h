// How large objects reach the audio thread without being freed there: the control thread owns
// them, the audio thread only counts its holds, and the owner frees what nobody holds.
#pragma once

#include <atomic>
#include <utility>

namespace descant {

class Shared {
 public:
  Shared() = default;
  Shared(const Shared&) = delete;
  Shared& operator=(const Shared&) = delete;
  virtual ~Shared() = default;

  void hold() const { holds_.fetch_add(1, std::memory_order_relaxed); }
  void release() const { holds_.fetch_sub(1, std::memory_order_release); }
  bool isHeld() const { return holds_.load(std::memory_order_acquire) > 0; }

 private:
  mutable std::atomic<int> holds_ = 0;
};

// A pointer that holds a Shared object, and never frees it. Safe on the audio thread.
template <class T>
class Held {
 public:
  Held() = default;
  explicit Held(T* object) : object_(object) {
    if (object_) object_->hold();
  }
  Held(const Held& other) : Held(other.object_) {}
  Held(Held&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Held& operator=(Held other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Held() {
    if (object_) object_->release();
  }

  T* get() const { return object_; }
  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }
  explicit operator bool() const { return object_ != nullptr; }

 private:
  T* object_ = nullptr;
};

}  // namespace descant
