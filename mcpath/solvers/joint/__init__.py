"""Improving a plan whose connections compete for capacity, and bounding how many can fit."""
