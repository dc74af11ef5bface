#include <math.h>

typedef struct {
  double x, y, z, vx, vy, vz, mass;
} Body;

#define SOLAR_MASS (4.0 * M_PI * M_PI)
#define DAYS 365.24

static Body planet(double x, double y, double z, double vx, double vy, double vz, double mass) {
  return (Body){x, y, z, vx * DAYS, vy * DAYS, vz * DAYS, mass * SOLAR_MASS};
}

static void pull(Body *body, double dx, double dy, double dz, double k) {
  body->vx += dx * k;
  body->vy += dy * k;
  body->vz += dz * k;
}

static double energy(const Body *bodies, int count) {
  double e = 0;
  for (int i = 0; i < count; i++) {
    const Body *a = &bodies[i];
    e += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
    for (int j = i + 1; j < count; j++) {
      const Body *b = &bodies[j];
      double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
      e -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz);
    }
  }
  return e;
}

static void advance(Body *bodies, int count, double dt) {
  for (int i = 0; i < count; i++) {
    Body *a = &bodies[i];
    for (int j = i + 1; j < count; j++) {
      Body *b = &bodies[j];
      double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
      double squared = dx * dx + dy * dy + dz * dz;
      double scale = dt / (squared * sqrt(squared));
      pull(a, dx, dy, dz, -b->mass * scale);
      pull(b, dx, dy, dz, a->mass * scale);
    }
  }
  for (int i = 0; i < count; i++) {
    bodies[i].x += dt * bodies[i].vx;
    bodies[i].y += dt * bodies[i].vy;
    bodies[i].z += dt * bodies[i].vz;
  }
}

double run(int steps) {
  Body bodies[] = {
      planet(0, 0, 0, 0, 0, 0, 1),
      planet(4.841431442464721, -1.1603200440274284, -0.10362204447112311, 0.001660076642744037,
             0.007699011184197404, -0.0000690460016972063, 0.0009547919384243266),
      planet(8.34336671824458, 4.124798564124305, -0.4035234171143214, -0.002767425107268624,
             0.004998528012349172, 0.00002304172975737639, 0.0002858859806661308),
      planet(12.894369562139131, -15.111151401698631, -0.22330757889265573, 0.002964601375647612,
             0.0023784717395948095, -0.00002965895685402376, 0.00004366244043351563),
      planet(15.379697114850917, -25.919314609987964, 0.17925877295037118, 0.002680677724903893,
             0.001628241700382423, -0.00009515922545197159, 0.00005151389020466115),
  };
  int count = sizeof bodies / sizeof *bodies;
  for (int i = 0; i < count; i++) {
    Body body = bodies[i];
    pull(&bodies[0], body.vx, body.vy, body.vz, -body.mass / SOLAR_MASS);
  }
  for (int step = 0; step < steps; step++) advance(bodies, count, 0.01);
  return energy(bodies, count);
}
