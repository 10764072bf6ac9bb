"""What each model's output means. One model is one module; `load` picks it."""
