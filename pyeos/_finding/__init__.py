"""What the models share: finds variables by their role, and applies the user's options."""
