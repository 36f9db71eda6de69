// How large objects reach the audio thread without being freed there: the control thread owns
// them, the audio thread only counts its references, and the owner frees what has none.
#pragma once

#include <atomic>
#include <utility>

namespace descant {

class RefCounted {
 public:
  RefCounted() = default;
  RefCounted(const RefCounted&) = delete;
  RefCounted& operator=(const RefCounted&) = delete;
  virtual ~RefCounted() = default;

  void addReference() const { references_.fetch_add(1, std::memory_order_relaxed); }
  void dropReference() const { references_.fetch_sub(1, std::memory_order_release); }
  bool isReferenced() const { return references_.load(std::memory_order_acquire) > 0; }

 private:
  mutable std::atomic<int> references_ = 0;
};

// A counted reference, which never frees its object. Safe on the audio thread.
template <class T>
class AudioRef {
 public:
  AudioRef() = default;
  explicit AudioRef(T* object) : object_(object) {
    if (object_) object_->addReference();
  }
  AudioRef(const AudioRef& other) : AudioRef(other.object_) {}
  AudioRef(AudioRef&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  AudioRef& operator=(AudioRef other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~AudioRef() {
    if (object_) object_->dropReference();
  }

  T* get() const { return object_; }
  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }
  explicit operator bool() const { return object_ != nullptr; }

 private:
  T* object_ = nullptr;
};

}  // namespace descant
