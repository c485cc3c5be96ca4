/* What a C++ compiler and its run-time library add to a program.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <cstdio>
#include <thread>
#include <unistd.h>

namespace
{
struct Service {
   virtual void step() = 0;
   virtual ~Service() = default;
};

struct Joining : Service {
   std::thread worker;
   void step() override
   {
      std::puts("step");
   }
   ~Joining() override
   {
      worker.join();
   }
};

struct Base {
   std::thread worker;
   virtual void step()
   {
   }
   virtual ~Base()
   {
      worker.join();
   }
};

struct Derived : Base {
   void step() override
   {
      std::puts("step");
   }
};

template <class Object> void drive(Object *given)
{
   Object *volatile object = given;
   object->step();
}

void throw_and_catch()
{
   try {
      throw 1;
   } catch (int caught) {
      std::printf("%d\n", caught);
   }
}
} // namespace

// doubt: never
extern "C" void destructor_that_joins_clean()
{
   auto *joining = new Joining;
   joining->worker = std::thread(drive<Service>, joining);
   usleep(30000);
   Service *volatile service = joining;
   delete service;
}

/* Here the base's destructor does change the pointer before it joins. */
// races-in: drive ~Base
extern "C" void base_destructor_that_joins_race()
{
   Base *volatile base = new Derived;
   base->worker = std::thread(drive<Base>, base);
   usleep(30000);
   delete base;
}

extern "C" void exceptions_clean()
{
   std::thread one(throw_and_catch), other(throw_and_catch);
   one.join();
   other.join();
}
