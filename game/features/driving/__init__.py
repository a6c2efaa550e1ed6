"""Driving a vehicle, and riding in one."""
